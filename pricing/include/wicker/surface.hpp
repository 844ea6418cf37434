// Implied vols that depend on the strike. An asset that has them follows Dupire's local vol.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include <wicker/trade.hpp>

namespace wicker {

/// With theta = atm^2 t, k = ln(K / forward) and phi = eta / (theta^gamma (1 + theta)^(1 - gamma)), the total
/// variance is theta / 2 x (1 + rho phi k + sqrt((phi k + rho)^2 + 1 - rho^2)).
struct Ssvi {
  Curve atm{};
  double rho = unset;
  double eta = unset;
  double gamma = unset;
};

/// Black vols by expiry, and by either strike or moneyness.
struct VolQuotes {
  std::vector<Time> times{};
  std::vector<double> strikes{};
  std::vector<double> moneyness{};            ///< K / spot.
  std::vector<std::vector<double>> values{};  ///< A row per time; `unset` where there is no quote.
};

/// An entry for Trade::vols. It is checked when a trade is priced. Copies share the fit of the quotes.
[[nodiscard]] Curve surface(Ssvi parameters);
[[nodiscard]] Curve surface(VolQuotes quotes);

/// What a surface was made from; null if `vols` is of another kind.
[[nodiscard]] const Ssvi* ssvi_of(const Curve& vols);
[[nodiscard]] const VolQuotes* quotes_of(const Curve& vols);

/// The Black vols that `trade` is priced with for one of its assets, after any fit: a row for each time, with
/// an entry for each strike. The strikes are prices, also for a surface by moneyness. The entry is `unset` at
/// a strike that the cash dividends to come exceed. Throws InputError.
[[nodiscard]] std::vector<std::vector<double>> implied_vols(const Trade& trade, std::size_t asset,
                                                            const std::vector<Time>& times,
                                                            const std::vector<double>& strikes);

}  // namespace wicker
