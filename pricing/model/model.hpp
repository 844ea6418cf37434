#pragma once

#include <memory>

#include "pde/problem.hpp"
#include "pricing/model/clock.hpp"
#include "pricing/model/smile_lines.hpp"
#include "pricing/model/today.hpp"

namespace wicker::pricing {

struct ModelOptions {
  int order = 4;
  double tolerance = 1e-4;
  bool for_greeks = false;
  /// Keeps every date of a daily barrier, even where a wall would be far cheaper.
  bool keeps_daily_dates = false;
};

/// Joins a trade's contract and its market into a problem for the heat equation. Without a smile, leg i is
/// escrow + forward x exp(A_i . X - variance / 2), so all market data but the covariance sits in U and in the
/// unit of cash.
class Model {
 public:
  Model(CheckedTrade checked, const ModelOptions& options);
  /// The same contract, grids and steps as `base`, in the market of a changed trade, `years_passed` from
  /// today.
  Model(const Model& base, CheckedTrade changed, double years_passed);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  ~Model() = default;

  /// 0 if nothing that is random matters.
  [[nodiscard]] Eigen::Index axes() const { return std::ssize(problem.axes); }
  /// The price, given the value of the problem.
  [[nodiscard]] double price(double continuation) const;
  /// Whether today's choice takes its alternative, given that value.
  [[nodiscard]] bool ends_today(double continuation) const;
  /// The value of that alternative.
  [[nodiscard]] double alternative_today() const;

  CheckedTrade trade;
  double scale;  ///< On which the floor of the tolerance rests.
  Legs legs;
  pde::Timeline contract;  ///< In years, and with today's dates.
  pde::Problem problem;
  Today today;
  Factors factors;
  /// For a smooth U: its derivatives by the logarithms of the legs, where the rotation was chosen.
  Eigen::VectorXd legs_at_kink;
  Clock clock;
  double age = 0;
  double start_error = 0;  ///< Under a smile: what the first moments may leave, which no grid resolves.
  std::shared_ptr<LampertiTables> smile_tables = std::make_shared<LampertiTables>();

 private:
  void rotate();
  void follow_skew();
  void set_times();
  void set_covariance(bool is_clock_even);
  void set_features();

  std::unique_ptr<const FactorCovariance> covariance_;  ///< Null while it is the identity times the time.
};

}  // namespace wicker::pricing
