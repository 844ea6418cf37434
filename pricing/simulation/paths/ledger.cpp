#include "pricing/simulation/paths/ledger.hpp"

#include <cmath>
#include <limits>

namespace wicker::pricing::simulation {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// The least U that has passed the level.
double threshold(const pde::Level& level) {
  return level.ties_go_up ? level.value : std::nextafter(level.value, unbounded);
}

}  // namespace

Totals& Totals::operator+=(const Totals& more) {
  value += more.value;
  tallies.resize(more.tallies.size());
  for (std::size_t k = 0; k < tallies.size(); ++k) tallies[k] += more.tallies[k];
  return *this;
}

Ledger::Ledger(const pde::Timeline& timeline)
    : timeline_(timeline),
      weights_(timeline.weights.size()),
      later_weights_(weights_),
      totals_{.tallies = std::vector<double>(timeline.tallies)} {}

void Ledger::restart() {
  for (std::size_t field = 0; field < weights_.size(); ++field)
    rows().fill(timeline_.weights[field], weights_[field]);
}

void Ledger::settle(const pde::Affine& rule, BandSums sums, double discount, Rows& weights) {
  totals_.value += discount * rule.cash * sums.weight;
  if (rule.slope != 0) totals_.value += discount * rule.slope * sums.weight_times_value;
  for (const int tally : rule.tallies) totals_.tallies[tally] += sums.weight;
  for (const pde::Share& share : rule.shares) add_row(share.weight, taken_, weights[share.field]);
}

void Ledger::apply(const pde::Split& split, const Row& underlying, double discount) {
  for (Row& weight : later_weights_) rows().fill(0, weight);
  for (std::size_t piece = 0; piece < split.pieces.size(); ++piece) {
    const double low = piece == 0 ? -unbounded : threshold(split.levels[piece - 1]);
    const double high = piece == split.levels.size() ? unbounded : threshold(split.levels[piece]);
    for (std::size_t field = 0; field < weights_.size(); ++field) {
      const pde::Affine& rule = split.pieces[piece][field];
      if (rule == pde::Affine{}) continue;
      settle(rule, rows().band(weights_[field], underlying, low, high, taken_), discount, later_weights_);
    }
  }
  std::swap(weights_, later_weights_);
}

void Ledger::hit(const pde::Wall& wall, bool at_lower, const Row& survival, double discount) {
  for (const pde::Wall::Hold& hold : wall.holds) {
    const double taken = rows().take(survival, weights_[hold.field], taken_);
    settle(at_lower ? hold.below : hold.above, {.weight = taken}, discount, weights_);
  }
}

}  // namespace wicker::pricing::simulation
