// Each asset is a function of one factor y that starts at 0. Under a flat smile y is a Brownian motion on the
// asset's variance, and steps are exact. Under a smile it is Lamperti's factor, which also has a drift.
#pragma once

#include <memory>

#include "pricing/market/lamperti_table.hpp"
#include "pricing/market/price_map.hpp"
#include "pricing/simulation/rows.hpp"

namespace wicker::pricing::simulation {

inline constexpr int smile_table_points = 385;

/// How a factor moves over one step.
struct Move {
  double variance = 0;
  double quanto_shift = 0;
  std::shared_ptr<const LampertiTable> drift{};

  /// The factor already has the step's noise, and was `before` without it. `before` and `spare` are
  /// overwritten.
  void add_drift(Row& before, Row& spare, Row& factor) const;
};

/// A leg at one moment is sign x exp(log_size + k(y)) + escrow, where k(y) = y under a flat smile.
struct Leg {
  double sign = 0;
  double log_size = 0;
  double escrow = 0;
  std::shared_ptr<const LampertiTable> map{};

  /// The factor at which the leg is `level`, or one far below all paths if there is none.
  [[nodiscard]] double factor_at(double level) const;
};

class Dynamics {
 public:
  /// The leg is weight x price / initial. The asset is at its spot at time `start`, which is 0 under a smile.
  Dynamics(Asset asset, double weight, double start);
  Dynamics(const Dynamics&) = delete;
  Dynamics& operator=(const Dynamics&) = delete;

  [[nodiscard]] Move move(double from, double to) const;
  [[nodiscard]] Leg leg(pde::Moment moment) const;

 private:
  [[nodiscard]] std::shared_ptr<const LampertiTable> table(double time, double covering) const;

  Asset asset_;
  double factor_quanto_;  ///< Under a smile the quanto drift is the factor's, and not the forward's.
  TermStructure integrated_vol_;
  PriceMap prices_;
  double amount_;
  double start_;
  double log_rebase_;  ///< Takes the forward at the start to the spot.
};

}  // namespace wicker::pricing::simulation
