// Values a timeline on one path of U that is known in advance, and at no interest.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "pricing/contract/contract.hpp"
#include "tests/pricing/trade/support.hpp"

namespace wicker::pricing {

/// U at equal steps from today to the end of one year. It is watched and exercised only at those.
using Path = std::vector<double>;

struct Walked {
  double value = 0;
  std::vector<double> tallies;
};

inline Walked evaluate(const pde::Affine& rule, double u, const std::vector<Walked>& fields) {
  Walked sum{rule.cash + rule.slope * u, std::vector<double>(fields[0].tallies.size())};
  for (const int tally : rule.tallies) sum.tallies.at(tally) += 1;
  for (const pde::Share& share : rule.shares) {
    const Walked& part = fields.at(share.field);
    sum.value += share.weight * part.value;
    for (std::size_t k = 0; k < sum.tallies.size(); ++k) sum.tallies[k] += share.weight * part.tallies[k];
  }
  return sum;
}

inline void undo(const pde::Choice& choice, double u, std::vector<Walked>& fields) {
  const Walked other = evaluate(choice.alternative, u, fields);
  if ((other.value > fields.at(choice.field).value) == choice.takes_larger) fields[choice.field] = other;
}

inline void undo(const pde::Split& split, double u, std::vector<Walked>& fields) {
  const auto passed = std::ranges::count_if(split.levels, [&](const pde::Level& level) {
    return level.ties_go_up ? u >= level.value : u > level.value;
  });
  std::vector<Walked> before;
  for (const pde::Affine& rule : split.pieces.at(passed)) before.push_back(evaluate(rule, u, fields));
  REQUIRE(before.size() == fields.size());
  fields = before;
}

inline void undo(const pde::Wall& wall, double u, std::vector<Walked>& fields) {
  if (u > wall.lower && u < wall.upper) return;
  for (const auto& hold : wall.holds)
    fields.at(hold.field) = evaluate(u <= wall.lower ? hold.below : hold.above, u, fields);
}

inline Walked walk(const pde::Timeline& timeline, const Path& path) {
  std::vector<Walked> fields(timeline.weights.size(), {0, std::vector<double>(timeline.tallies)});
  auto date = timeline.dates.rbegin();
  for (auto step = std::ssize(path) - 1; step >= 0; --step) {
    const double time = static_cast<double>(step) / static_cast<double>(path.size() - 1);
    const double u = path[step];
    if (timeline.obstacle && time >= timeline.obstacle->start && time < 1)
      undo(pde::Choice{timeline.obstacle->field, timeline.obstacle->alternative}, u, fields);
    for (; date != timeline.dates.rend() && std::abs(date->moment.time - time) < 1e-12; ++date) {
      for (auto event = date->events.rbegin(); event != date->events.rend(); ++event)
        std::visit([&](const auto& rule) { undo(rule, u, fields); }, *event);
    }
    if (timeline.wall && time > timeline.wall->start) undo(*timeline.wall, u, fields);
  }
  REQUIRE(date == timeline.dates.rend());
  pde::Affine today;
  for (int field = 0; field < std::ssize(fields); ++field)
    today.shares.push_back({field, timeline.weights[field]});
  return evaluate(today, 0, fields);
}

inline pde::Timeline timeline_from(const Trade& trade, const ContractOptions& options = {}) {
  return timeline_of(check_trade(trade, false), options);
}

inline double paid_on(const Trade& trade, const Path& path) { return walk(timeline_from(trade), path).value; }

inline std::vector<double> levels_of(const pde::Date& date) {
  std::vector<double> values;
  for (const pde::Level& level : std::get<pde::Split>(date.events.at(0)).levels)
    values.push_back(level.value);
  return values;
}

}  // namespace wicker::pricing
