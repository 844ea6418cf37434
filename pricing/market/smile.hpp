// An asset's implied vols by strike, and the local vol that gives them back.
//
// The asset is escrow + forward x exp(k), where the forward has no quanto drift. The clock theta(t) is
// Asset::variance. The smile is a smooth function of k and theta, so only the clock's rate ever jumps.
#pragma once

#include <array>
#include <memory>
#include <variant>

#include "pricing/market/lamperti_table.hpp"
#include "pricing/market/local_vol/smile_slice.hpp"
#include "pricing/market/local_vol/smooth_calendar.hpp"
#include "pricing/market/price_map.hpp"
#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

enum class QuotedBy { strike, moneyness };

/// Immutable, and so safe to share between threads.
class Smile {
 public:
  /// `asset` has its clock and its carry. `horizon` is the trade's maturity, at which bumps are exact.
  Smile(const SsviShape& shape, const Asset& asset, double horizon);
  Smile(std::shared_ptr<const SplineShape> shape, QuotedBy quoted_by, const Asset& asset, double horizon);

  [[nodiscard]] SmileSlice slice(double years) const { return slice_at_clock(clock_.total(years)); }
  /// Implied vol^2 x time.
  [[nodiscard]] double total_variance(double k, double years) const;

  /// The map for `points` >= 2 equally spaced y in [-reach, reach]. The median of y stays near 0. It is a
  /// continuous function of time, and beta is smooth except at the bends of the clock.
  [[nodiscard]] LampertiTable table(double years, double reach, int points) const;
  /// The same, into a table whose storage is reused.
  void fill(LampertiTable& table, double years, double reach, int points) const;

  friend Asset with_shifted_vols(Asset asset, double shift);
  friend Asset with_smile_refreshed(Asset changed);

 private:
  /// A fitted shape, with the market in which its strikes were turned into k.
  struct Fitted {
    std::shared_ptr<const SplineShape> shape;
    QuotedBy quoted_by;
    double spot;
    std::array<PriceParts, 2> ends;  ///< Today and at the horizon.
  };

  /// A slice needs a positive clock. At this reading the asset has moved by less than round-off.
  static constexpr double least_clock = 1e-32;

  [[nodiscard]] SmileSlice slice_at_clock(double theta) const;

  std::variant<SsviShape, Fitted> shape_;
  double horizon_;
  TermStructure clock_;
  SmoothCalendar calendar_;
  double vol_shift_ = 0;
  std::array<double, 2> moneyness_shifts_{};  ///< Today and at the horizon, and linear in time between them.
};

/// The asset with `shift` added to all its implied vols, as a smooth function of the shift. An asset with a
/// smile keeps its clock, and so its grid in y. One without has the vols at its pillars moved.
[[nodiscard]] Asset with_shifted_vols(Asset asset, double shift);

/// Call it after changing an asset's spot, funding or dividends. Quotes then stay with their strikes, or
/// their K / spot, while SSVI moves with the forward. It is a smooth function of the change, and keeps the
/// clock.
[[nodiscard]] Asset with_smile_refreshed(Asset changed);

}  // namespace wicker::pricing
