#include "pde/combination/estimator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pde/fitted.hpp"

namespace wicker::pde {
namespace {

/// No ratio of changes is taken to be above this, so that every tail is finite.
constexpr double slowest_fall = 0.6;

std::size_t directions_taken(const GridIndex& index) { return index.size() - std::ranges::count(index, 0); }

}  // namespace

double Foresight::error_of(int cells, const GridOutcome& outcome, double tail) const {
  return std::max(std::hypot(tail, outcome.noise, aliasing(cells, outcome.values[0])),
                  time_constant / std::pow(std::max(outcome.steps, 1), fitted::order_in_time_under_obstacle));
}

double Foresight::preview(std::size_t direction, std::size_t level) const {
  return direction < previews.size() && level < previews[direction].size() ? previews[direction][level] : 0;
}

PerGroup errors_of(const Tails& tails) {
  PerGroup errors{};
  std::ranges::transform(tails, errors.begin(), &Tail::error);
  return errors;
}

double safety_of(std::size_t group) { return group == 0 ? fitted::safety : fitted::safety_of_aims; }

Estimator::Estimator(const Directions& directions, const Prior& prior, std::size_t groups,
                     Foresight foresight)
    : directions_(directions),
      prior_(prior),
      groups_(groups),
      foresight_(std::move(foresight)),
      measured_(directions.size()),
      unmeasured_(directions.size()) {
  unmeasured_[0] = errors_of(foresight_.scouted);
}

// The product rule compares surpluses with the part of the value that is not linear.
double Estimator::scale(std::size_t group) const {
  const double measured = first_shares_ > 0 ? first_surpluses_ / first_shares_ : 0;
  return (group == 0 ? std::max(prior_.curvature, measured) : outputs_[group]) + 1e-300;
}

bool Estimator::is_across_smooth_axes(const GridIndex& index) const {
  return directions_taken(index) > 1 && directions_.is_smooth(index.find_first_not_of(char8_t{0}));
}

bool Estimator::is_across_space_and_time(const GridIndex& index) const {
  return directions_taken(index) == 2 && index[0] > 0 && index[1] > 0 && !directions_.is_smooth(1);
}

// Such surpluses are many, and of either sign. What they add up to is their mean and their scatter.
double Estimator::Record::calibration() const {
  const double total = std::abs(sum) + fitted::noise_deviations * std::sqrt(squares);
  return std::clamp(fitted::safety * total / (predicted + 1e-300), 1 / std::sqrt(count), fitted::safety);
}

bool Estimator::is_overtaken(const GridIndex& index) const {
  for (std::size_t j = 1; j < index.size(); ++j) {
    if (index[j] > 0 && nodes_.contains(moved(index, j, 1))) return true;
  }
  return false;
}

double Estimator::variance_share(const GridIndex& index) const {
  for (std::size_t j = 0; j < index.size(); ++j) {
    if (index[j] >= directions_[j].levels.size() || (index[j] > 0 && !directions_.is_smooth(j))) return 0;
  }
  return prior_.variance_share ? prior_.variance_share(directions_.task(index).cells) : 0;
}

// The surpluses along a smooth axis are a power series in its effect on the value.
double Estimator::fall(const GridIndex& index, std::size_t direction, double size) const {
  const std::size_t level = index[direction];
  double fall = directions_[direction].levels[level].fall;
  if (!directions_.is_smooth(direction)) return fall;
  const bool pure = directions_taken(index) == 1;
  fall += (pure && level == 1 ? size : measured_[direction][0]) / (scale(0) * static_cast<double>(level));
  if (const double before = foresight_.preview(direction, level - 1); before > 0)
    fall = std::max(fall, foresight_.preview(direction, level) / before);
  return std::min(fall * (pure ? 1 : fitted::mixed_slowdown), slowest_fall);
}

void Estimator::add(const GridIndex& index, const PerGroup& size, double of_value, const GridTask& task,
                    const GridOutcome& outcome) {
  Node node{size,
            {},
            fitted::surplus_noise * outcome.noise,
            task.cells[0],
            directions_.has_differenced_axis(index)};
  const std::size_t taken = directions_taken(index);
  if (taken == 0) {
    outputs_ = size;
    node.remaining.emplace_back(0, foresight_.scouted);
  }
  const auto expected = frontier_.find(index);
  const double share = expected != frontier_.end() ? expected->second.variance_share : 0;
  if (expected != frontier_.end() && is_across_smooth_axes(index)) {
    batch_ = {batch_.predicted + predict(index, expected->second).bias[0], batch_.sum + of_value,
              batch_.squares + of_value * of_value, batch_.count + 1};
  }
  if (expected != frontier_.end()) frontier_.erase(expected);

  for (std::size_t j = 0; j < index.size(); ++j) {
    if (index[j] == 0) continue;
    const Node& parent = nodes_.at(moved(index, j, -1));
    Tails below = beyond(parent, j);
    if (index[j] == 1 && directions_.is_smooth(j))
      below[0].at_assumed_order = below[0].error += fitted::prior_safety * share * scale(0);
    // Between space and time the product rule is too rough to show an order against.
    for (Tail& tail : below) {
      if (index[j] == 1 && is_across_space_and_time(index)) tail.at_assumed_order = 0;
    }
    const double ratio = fall(index, j, size[0]);
    Tails& tails = node.remaining.emplace_back(j, Tails{}).second;
    for (std::size_t g = 0; g < groups_; ++g) {
      // Two small changes in a row outweigh the memory of a large one.
      if (index[j] > 2)
        below[g].error =
            std::min(below[g].error, safety_of(g) * std::max(parent.size[g], size[g]) / (1 - ratio));
      // Noise tells nothing of what a smooth axis still lacks. It is counted along the kinked direction.
      const double change =
          g == 0 && directions_.is_smooth(j) ? std::max(size[0] - node.noise, size[0] / 4) : size[g];
      tails[g] = tail_after(j == 0 ? kinked_fall_of(directions_.regularity(), g, ratio) : ratio, change,
                            below[g], safety_of(g));
    }
    if (taken > 1) continue;
    tails[0].error =
        std::max(j == 0 ? foresight_.error_of(task.cells[0], outcome, tails[0].error) : tails[0].error,
                 fitted::prior_safety * foresight_.preview(j, index[j]));
    // A surplus that is small by accident says nothing of the mixed ones.
    if (share > 0) node.size[0] = std::max(size[0], fitted::memory * share * prior_.curvature);
    for (std::size_t g = 0; g < groups_; ++g) measured_[j][g] += node.size[g];
    unmeasured_[j] = errors_of(tails);
    first_surpluses_ += index[j] == 1 && share > 0 ? size[0] : 0;
    first_shares_ += index[j] == 1 ? share : 0;
  }
  extend_frontier(index, nodes_.emplace(index, std::move(node)).first->second);
}

// A grid may go further in its own directions and in those of space and time. A further smooth axis counts
// once all the grids below are there; until then their predictions stand for it.
void Estimator::extend_frontier(const GridIndex& index, const Node& node) {
  const bool is_first = directions_taken(index) == 0;
  for (std::size_t j = 0; j < index.size(); ++j) {
    const bool opens_axis = index[j] == 0 && directions_.is_smooth(j);
    if (opens_axis && !is_first && measured_[j][0] + unmeasured_[j][0] == 0) continue;
    GridIndex next = moved(index, j, 1);
    if (nodes_.contains(next)) continue;
    std::vector<Link> parents{{&node, j}};
    bool admitted = true;
    for (std::size_t k = 0; k < next.size() && (admitted || !opens_axis); ++k) {
      if (next[k] == 0 || k == j) continue;
      --next[k];
      const auto parent = nodes_.find(next);
      ++next[k];
      if (parent != nodes_.end()) parents.push_back({&parent->second, k});
      admitted = admitted && parent != nodes_.end();
    }
    if (!admitted && opens_axis) continue;
    const auto [entry, is_new] = frontier_.try_emplace(next);
    entry->second.parents = std::move(parents);
    if (is_new) entry->second.variance_share = variance_share(next);
  }
}

// In a direction that a grid has not taken, the product rule says that its surplus changes as the value does.
// Only polynomials are stepped exactly, so a surplus that brings finite differences may be all error of time.
Tails Estimator::beyond(const Node& node, std::size_t direction) const {
  for (const auto& [taken, remaining] : node.remaining) {
    if (taken == direction) return remaining;
  }
  if (node.kinked_cells == directions_[0].levels[0].size && node.remaining.front().first == 0) return {};
  const bool has_time = directions_.size() > 1 && !directions_.is_smooth(1);
  double least = 0;
  if (direction == 0)
    least = std::pow(fitted::cells_to_see_surplus / node.kinked_cells, directions_.regularity().order);
  if (has_time && direction == 1) least = fitted::surplus_error_in_time;
  if (node.has_differenced_axis && direction == (has_time ? 1 : 0)) least = 0.5;
  Tails tails{};
  for (std::size_t g = 0; g < groups_; ++g) {
    const double pure = (measured_[direction][g] + unmeasured_[direction][g]) / scale(g);
    tails[g].at_assumed_order = tails[g].error =
        node.size[g] * std::min(g == 0 ? std::max(fitted::product_safety * pure, least) : pure, 2.0);
  }
  return tails;
}

Candidate Estimator::predict(const GridIndex& index, const Frontier& frontier) const {
  Candidate candidate{index};
  const bool pure = directions_taken(index) == 1;
  for (const auto [node, direction] : frontier.parents) {
    // Above the first kinked level, a noisy surplus mostly takes back the noise below it.
    const bool noisy = node->noise > 0 && !pure;
    if (noisy && index[0] > 0 && direction > 0) continue;
    PerGroup bias = errors_of(beyond(*node, direction));
    if (pure)
      bias[0] = std::max(bias[0], fitted::prior_safety * foresight_.preview(direction, index[direction] - 1));
    if (noisy && direction == 0) {
      candidate.noise = std::min(std::max(node->size[0], bias[0]), node->noise);
      bias[0] = std::max(bias[0] - candidate.noise, 0.0);
      // Along an axis the surpluses telescope, so only the noise of its last level stays in the sum.
      if (is_overtaken(moved(index, 0, -1))) candidate.noise = 0;
    }
    for (std::size_t g = 0; g < groups_; ++g) candidate.bias[g] = std::max(candidate.bias[g], bias[g]);
  }
  // The errors of time stepping lie in short waves, which only finer grids hold, so no product rule joins the
  // two.
  if (is_across_space_and_time(index) && index[0] == 1 && index[1] == 1) {
    for (std::size_t g = 0; g < groups_; ++g)
      candidate.bias[g] =
          std::max(candidate.bias[g], std::min(measured_[0][g] + unmeasured_[0][g], measured_[1][g]));
  }
  candidate.bias[0] = std::max(candidate.bias[0], fitted::prior_safety * frontier.variance_share * scale(0));
  return candidate;
}

std::vector<Candidate> Estimator::candidates() {
  if (batch_.count >= fitted::grids_to_calibrate)
    calibrations_ = {calibrations_[1], std::exchange(batch_, {}).calibration()};
  std::vector<Candidate> all;
  all.reserve(frontier_.size());
  for (const auto& [index, frontier] : frontier_) {
    all.push_back(predict(index, frontier));
    if (is_across_smooth_axes(index)) all.back().bias[0] *= std::ranges::max(calibrations_);
  }
  return all;
}

}  // namespace wicker::pde
