#include "pricing/market/smile.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {
namespace {

/// Without the quanto drift, since quotes are in the asset's own currency.
std::array<PriceParts, 2> parts_at_ends(Asset asset, double horizon) {
  asset.quanto = 0;
  const PriceMap map(asset);
  return {map.at({0}), map.at({horizon})};
}

}  // namespace

Smile::Smile(const SsviShape& shape, const Asset& asset, double horizon)
    : shape_(shape), horizon_(horizon), clock_(asset.variance), calendar_(clock_, horizon) {}

Smile::Smile(std::shared_ptr<const SplineShape> shape, QuotedBy quoted_by, const Asset& asset, double horizon)
    : shape_(Fitted{std::move(shape), quoted_by, asset.spot, parts_at_ends(asset, horizon)}),
      horizon_(horizon),
      clock_(asset.variance),
      calendar_(clock_, horizon) {}

SmileSlice Smile::slice_at_clock(double theta) const {
  theta = std::max(theta, least_clock);
  // Shifts that followed the true calendar would make s jump wherever the clock's rate does.
  const auto [years, years_by_clock] = calendar_.at(theta);
  SliceShift shift{.moneyness = moneyness_shifts_[0]};
  if (years > 0) {
    const double moneyness_rate = (moneyness_shifts_[1] - moneyness_shifts_[0]) / horizon_;
    shift.moneyness += moneyness_rate * years;
    shift.moneyness_by_clock = moneyness_rate * years_by_clock;
    shift.deviation = vol_shift_ * std::sqrt(years);
    shift.deviation_by_clock = shift.deviation * years_by_clock / (2 * years);
  }
  if (const auto* fitted = std::get_if<Fitted>(&shape_)) return {fitted->shape->at(theta), shift};
  return {std::get<SsviShape>(shape_).at(theta), shift};
}

double Smile::total_variance(double k, double years) const { return slice(years).total_variance(k).value; }

Asset with_shifted_vols(Asset asset, double shift) {
  if (asset.smile) {
    auto smile = std::make_shared<Smile>(*asset.smile);
    smile->vol_shift_ += shift;
    asset.smile = std::move(smile);
    return asset;
  }
  double before = 0;
  for (std::size_t n = 0; n < asset.variance.times.size(); ++n) {
    double& total = asset.variance.totals[n];
    const double deviation = std::max(0.0, std::sqrt(total) + shift * std::sqrt(asset.variance.times[n]));
    before = total = std::max(before, deviation * deviation);
  }
  return asset;
}

// The new forward, as a strike, has k = 0 now, and had k = the shift when the quotes were fitted.
Asset with_smile_refreshed(Asset changed) {
  const auto* fitted = changed.smile ? std::get_if<Smile::Fitted>(&changed.smile->shape_) : nullptr;
  if (fitted == nullptr) return changed;
  auto smile = std::make_shared<Smile>(*changed.smile);
  const double scale = fitted->quoted_by == QuotedBy::moneyness ? fitted->spot / changed.spot : 1;
  const std::array<PriceParts, 2> ends = parts_at_ends(changed, smile->horizon_);
  for (std::size_t n = 0; n < ends.size(); ++n) {
    const double strike = scale * (ends[n].forward + ends[n].escrow);
    smile->moneyness_shifts_[n] = std::log((strike - fitted->ends[n].escrow) / fitted->ends[n].forward);
  }
  changed.smile = std::move(smile);
  return changed;
}

}  // namespace wicker::pricing
