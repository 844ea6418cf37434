#include "pricing/market/checked_surface.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/market/quotes/checked_quotes.hpp"
#include "pricing/market/smile.hpp"
#include "pricing/market/surface.hpp"
#include "pricing/trade/schedule.hpp"

namespace wicker::pricing {
namespace {

/// Arbitrage that ends before this share of the variance to maturity has passed is only warned of.
constexpr double harmless_share_of_variance = 0.01;

void require_parameter(double value, const Field& field) {
  if (std::isnan(value)) field.refuse("is required in an SSVI surface, with atm, rho, eta and gamma");
  field.require_finite(value);
}

SsviShape checked_shape(const Ssvi& given, const Field& field) {
  const Field rho = field.member("rho");
  const Field eta = field.member("eta");
  const Field gamma = field.member("gamma");
  require_parameter(given.rho, rho);
  require_parameter(given.eta, eta);
  require_parameter(given.gamma, gamma);
  if (std::abs(given.rho) >= 1) rho.refuse("must lie strictly between -1 and 1, but is {}", given.rho);
  if (given.eta < 0) eta.refuse("cannot be negative, but is {}; rho sets the sign of the skew", given.eta);
  if (given.gamma < 0 || given.gamma >= 1) {
    gamma.refuse("must be at least 0 and below 1, but is {}", given.gamma);
  }
  return {given.rho, given.eta, given.gamma};
}

bool has_negative_density(const SsviSlice& slice) {
  // Gatheral and Jacquier's sufficient conditions.
  const double wing = slice.theta * slice.phi * (1 + std::abs(slice.rho));
  if (wing < 4 && wing * slice.phi <= 4) return false;
  for (int n = -160; n <= 160; ++n) {
    const double k = std::sinh(n / 20.0) / slice.phi;
    if (!(density_ratio(slice(k), k) >= 0)) return true;
  }
  return false;
}

/// With gamma in [0, 1) no calendar spread is negative, which leaves the butterflies.
void check_butterflies(const SsviShape& shape, double last_theta, const Field& field,
                       std::vector<std::string>& warnings) {
  for (int n = 0; n <= 60; ++n) {
    const double share = std::exp2(-n / 3.0);
    if (!has_negative_density(shape.at(share * last_theta))) continue;
    const std::string cause = fmt::format(
        "the SSVI surface has butterfly arbitrage where atm^2 x time is {:.3g}; it has none if gamma <= 0.5 "
        "and eta x (1 + |rho|) <= 2",
        share * last_theta);
    if (share >= harmless_share_of_variance) field.refuse("{}", cause);
    warnings.push_back(cause + ". The local vol is capped there");
    return;
  }
}

void set_ssvi(const Ssvi& given, const Trade& trade, const Field& field, double maturity, Asset& asset,
              std::vector<std::string>& warnings) {
  const Field atm = field.member("atm");
  if (given.atm.surface) atm.refuse("must be a number or a curve, not a surface");
  asset.variance = integrated_variance(given.atm, trade.valuation_date, atm);
  const SsviShape shape = checked_shape(given, field);
  const double last_theta = asset.variance.total(maturity);
  if (shape.eta == 0 || last_theta == 0) return;
  check_butterflies(shape, last_theta, field, warnings);
  asset.smile = std::make_shared<const Smile>(shape, asset, maturity);
}

}  // namespace

void set_smiles(const Trade& trade, CheckedTrade& checked) {
  if (std::ranges::none_of(trade.vols, [](const Curve& given) { return given.surface != nullptr; })) return;
  const Field vols("vols");
  const bool shared = trade.vols.size() == 1;
  for (std::size_t i = 0; i < checked.assets.size(); ++i) {
    const Curve& given = trade.vols[shared ? 0 : i];
    if (!given.surface) continue;
    const Field field = shared ? vols : vols[i];
    if (!given.times.empty() || !given.values.empty()) field.refuse("is both a curve and a surface");
    std::vector<std::string> warnings;
    if (const Ssvi* ssvi = ssvi_of(given)) {
      set_ssvi(*ssvi, trade, field, checked.maturity, checked.assets[i], warnings);
    } else {
      set_quoted_smile(*given.surface, trade, field, i, checked, warnings);
    }
    for (const std::string& warning : warnings) {
      std::string text = fmt::format("{}: {}", field.text(), warning);
      if (std::ranges::count(checked.warnings, text) == 0) checked.warnings.push_back(std::move(text));
    }
  }
}

}  // namespace wicker::pricing
