#include "pricing/greeks/outputs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "pricing/greeks/aims.hpp"
#include "pricing/greeks/matrix.hpp"

namespace wicker::pricing {

bool& flag_of(GreekSet& set, Greek greek) {
  constexpr std::array flags{&GreekSet::delta,       &GreekSet::gamma, &GreekSet::vega,
                             &GreekSet::correlation, &GreekSet::rho,   &GreekSet::dividend_rho,
                             &GreekSet::theta};
  return set.*flags[static_cast<std::size_t>(greek)];
}

bool contains(GreekSet set, Greek greek) { return flag_of(set, greek); }

Outputs::Outputs(const Model& model, const GreekSet& wanted)
    : model_(model),
      wanted_(wanted),
      chain_rule_(model, wanted),
      has_boundary_distance_(wanted.any() && model.axes() > 0 && model.problem.periods.back().has_obstacle &&
                             model.today.alternative() > 0) {
  if (!wanted.any()) return;
  // The floors are a share of what an option at the money has on a typical asset. A note's Greeks are sums of
  // larger parts of either sign, and pass through 0.
  const double least = (model.trade.note ? 1e-2 : 1e-3) * model.scale;
  const std::size_t count = model.trade.assets.size();
  const double years = model.trade.maturity;
  const double deviation =
      std::max(model.factors.loadings.norm() / std::sqrt(model.legs.count() + 1e-9), 1e-6);
  const double part = least / static_cast<double>(count);
  const double spot = chain_rule_.risky_spots().mean();
  std::size_t first = 1;
  const auto add = [&](Greek greek, std::string_view name, std::size_t size, double accuracy, double floor) {
    if (!contains(wanted, greek)) return;
    groups_.push_back({greek, name, first, size, accuracy, floor});
    first += size;
  };
  add(Greek::delta, "delta", count, aims::delta, part / spot);
  add(Greek::gamma, "gamma", count * count, aims::gamma,
      part / (spot * spot * deviation * static_cast<double>(count)));
  add(Greek::vega, "vega", count, aims::vega, part * std::sqrt(years));
  add(Greek::correlation, "correlation", count * count, aims::correlation,
      part * deviation / static_cast<double>(count));
  add(Greek::rho, "rho", 1, aims::rho, least * years);
  add(Greek::dividend_rho, "dividend_rho", count, aims::dividend_rho, part * years);
  add(Greek::theta, "theta", 1, aims::theta, least * deviation / std::max(years, 1e-9));
}

std::vector<std::size_t> Outputs::group_ends() const {
  std::vector<std::size_t> ends{1};
  for (const Group& group : groups_) ends.push_back(group.first + group.size);
  if (has_boundary_distance_) ends.push_back(ends.back() + 1);
  return ends;
}

std::size_t Outputs::size() const {
  return group_ends().back() + (wanted_.correlation ? model_.trade.assets.size() : 0);
}

// The distance is of first order in how far the spots are from the boundary, where the price is of second.
bool Outputs::ends_today(std::span<const double> values) const {
  return has_boundary_distance_ ? values[distance_index()] < 0 : model_.ends_today(values[0]);
}

pde::PerGroup Outputs::targets(std::span<const double> values, double tolerance) const {
  const pde::PerGroup sizes = pde::group_sizes(values, group_ends());
  const double least_price = model_.trade.note ? model_.scale / 2 : 0;  // Until a grid tells better.
  const double price = values.empty() ? least_price : std::abs(model_.price(values[0]));
  pde::PerGroup allowed{tolerance * std::max({price, 0.01 * model_.scale, 1e-290})};
  const bool exact = !values.empty() && ends_today(values);
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    const Group& group = groups_[g];
    allowed[g + 1] =
        exact ? INFINITY
              : group.accuracy * aims::factor(tolerance) * std::max({sizes[g + 1], group.floor, 1e-290});
  }
  // Only its sign matters.
  if (has_boundary_distance_) allowed[groups_.size() + 1] = sizes[groups_.size() + 1] / 2 + 1e-290;
  return allowed;
}

void Outputs::pack(const Sensitivities& sums, const GreekSet& which, std::span<double> values) const {
  for (const Group& group : groups_) {
    if (!contains(which, group.greek)) continue;
    Eigen::MatrixXd entries = chain_rule_.evaluate(group.greek, sums).array() + 0.0;  // Turns -0 into 0.
    for (Eigen::Index i = 0; group.greek == Greek::correlation && i < entries.rows(); ++i)
      values.last(entries.rows())[i] = std::exchange(entries(i, i), 0);
    std::copy_n(entries.data(), group.size, &values[group.first]);
  }
}

Greeks Outputs::unpack(std::span<const double> values) const {
  Greeks greeks;
  const std::size_t assets = model_.trade.assets.size();
  for (const Group& group : groups_) {
    const std::span entries = values.subspan(group.first, group.size);
    if (group.greek == Greek::delta) greeks.delta.assign(entries.begin(), entries.end());
    if (group.greek == Greek::gamma) greeks.gamma = rows_of(entries, assets);
    if (group.greek == Greek::vega) greeks.vega.assign(entries.begin(), entries.end());
    if (group.greek == Greek::correlation) greeks.correlation = rows_of(entries, assets);
    if (group.greek == Greek::rho) greeks.rho = entries[0];
    if (group.greek == Greek::dividend_rho) greeks.dividend_rho.assign(entries.begin(), entries.end());
    if (group.greek == Greek::theta) greeks.theta = entries[0];
  }
  for (std::size_t i = 0; i < greeks.correlation.size(); ++i)
    greeks.correlation[i][i] = values.last(assets)[i];
  return greeks;
}

}  // namespace wicker::pricing
