#include "pricing/market/smile.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {

Smile::Smile(const SsviShape& shape, const Asset& asset, double horizon)
    : shape_(shape), clock_(asset.variance), calendar_(clock_, horizon) {}

SmileSlice Smile::slice_at_clock(double theta) const {
  theta = std::max(theta, least_clock);
  SliceShift shift;
  // A shift in calendar time would make s jump wherever the clock's rate does.
  const auto [years, years_by_clock] = calendar_.at(theta);
  if (years > 0) {
    shift.deviation = vol_shift_ * std::sqrt(years);
    shift.deviation_by_clock = shift.deviation * years_by_clock / (2 * years);
  }
  return {shape_.at(theta), shift};
}

double Smile::total_variance(double k, double years) const { return slice(years).total_variance(k).value; }

double Smile::local_variance(double k, double years) const {
  return slice(years).relative_variance(k) * clock_.slope(years);
}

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

Asset with_smile_refreshed(Asset changed) { return changed; }

}  // namespace wicker::pricing
