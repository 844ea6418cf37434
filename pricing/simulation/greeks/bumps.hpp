// Each Greek as a weighted sum of prices in bumped markets.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "pricing/simulation/scenario.hpp"

namespace wicker::pricing::simulation {

struct Term {
  std::size_t bump = 0;
  double weight = 0;
};

struct Differences {
  /// Each changes a copy of the trade's market.
  std::vector<std::function<void(Market&)>> bumps{};
  /// The Greek's entries; those of a matrix row by row.
  std::vector<std::vector<Term>> entries{};
  /// Its size for a trade at the money, roughly, per unit of the tolerance's scale.
  double usual_size = 0;
  /// If not empty, why there are no entries.
  std::string obstacle{};
};

[[nodiscard]] Differences delta_differences(const Setting& setting);
[[nodiscard]] Differences gamma_differences(const Setting& setting);
[[nodiscard]] Differences vega_differences(const Setting& setting);
[[nodiscard]] Differences correlation_differences(const Setting& setting);
[[nodiscard]] Differences rho_differences(const Setting& setting);
[[nodiscard]] Differences dividend_rho_differences(const Setting& setting);
[[nodiscard]] Differences theta_differences(const Setting& setting);

}  // namespace wicker::pricing::simulation
