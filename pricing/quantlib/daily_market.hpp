#pragma once

#include <optional>
#include <string>
#include <vector>

#include <wicker/quantlib.hpp>
#include <wicker/surface.hpp>

namespace wicker::quantlib {

/// The processes as plain numbers, read on every day up to maturity. QuantLib promises nothing of a term
/// structure's shape, and each has its own day counter and reference date, so only dates can be compared.
class DailyMarket {
 public:
  /// `contract` gives the weights and the strike, at which the vol of a single asset is read, unless with
  /// `local_vol` its whole smile is.
  DailyMarket(const std::vector<BasketEngine::Process>& processes, const Trade& contract,
              const QuantLib::Date& maturity, bool local_vol = false);

  /// The date to which prices are discounted.
  [[nodiscard]] const QuantLib::Date& valuation_date() const { return valuation_date_; }
  [[nodiscard]] bool has_one_reference_date() const { return has_one_reference_date_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// The trade's time of a date. At maturity it is the discount curve's.
  [[nodiscard]] double time(const QuantLib::Date& date) const;
  /// The time to maturity of a term structure, as a multiple of the trade's.
  [[nodiscard]] double time_ratio(const QuantLib::TermStructure& curve) const;

  /// Sets the spots and curves. Days that lie on one line need no pillar, so a flat curve becomes a number.
  void fill(Trade& trade) const;

 private:
  struct Asset {
    double spot = 0;
    std::vector<double> yield{};  ///< The discount rate less the drift, integrated.
    std::vector<double> variance{};
    std::optional<VolQuotes> smile{};  ///< In place of the variance.
  };

  void choose_clock(const std::vector<BasketEngine::Process>& processes);
  void choose_dates();
  [[nodiscard]] std::vector<double> integrated(const QuantLib::YieldTermStructure& curve) const;
  [[nodiscard]] std::optional<VolQuotes> smile(const QuantLib::BlackVolTermStructure& curve,
                                               const Asset& asset) const;
  [[nodiscard]] std::vector<double> sampled_variances(const QuantLib::BlackVolTermStructure& curve,
                                                      double strike) const;
  /// Those at `strike`, for the asset that is read next. They never fall.
  [[nodiscard]] std::vector<double> variances(const QuantLib::BlackVolTermStructure& curve, double strike,
                                              double spot);

  QuantLib::Date valuation_date_;
  QuantLib::Date origin_;  ///< Time 0: the earliest reference date. A curve is 0 until its own.
  QuantLib::Date maturity_;
  bool has_one_reference_date_ = true;
  QuantLib::DayCounter day_counter_;
  double years_per_day_ = 0;  ///< Unless 0, time is counted in actual days, and not by day_counter_.
  std::vector<QuantLib::Date> dates_;
  std::vector<double> times_;
  std::vector<double> rate_;  ///< Integrated.
  std::vector<Asset> assets_;
  std::vector<std::string> warnings_;
};

}  // namespace wicker::quantlib
