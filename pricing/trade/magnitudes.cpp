#include "pricing/trade/magnitudes.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/trade/field.hpp"

namespace wicker::pricing {
namespace {

// A grid reaches exp(s (s + 6)) times a discounted forward, s the standard deviation of the log-return. With
// these bounds that stays below exp(709), the largest double, and amounts of money can be squared.
constexpr double max_log_amount = 230;  // About 1e100.
constexpr double max_log_growth = 50;
constexpr double max_deviation = 15;
/// A payoff that grows with an asset has its worth this many standard deviations from the origin, at most.
constexpr double max_unbounded_deviation = 8;

/// The largest |total(t)| up to the maturity, which is at a pillar or at the end.
double largest_total(const TermStructure& curve, double maturity) {
  double largest = std::abs(curve.total(maturity));
  for (std::size_t k = 0; k < curve.times.size() && curve.times[k] < maturity; ++k) {
    largest = std::max(largest, std::abs(curve.totals[k]));
  }
  return largest;
}

void require_bounded_growth(double log_growth, const Field& field) {
  if (log_growth <= max_log_growth) return;
  field.refuse("compounds to a factor of exp({:.4g}) by maturity, so forwards overflow; the limit is exp({})",
               log_growth, max_log_growth);
}

void require_bounded_amount(double log_amount, const Field& field, std::string_view what) {
  if (std::abs(log_amount) <= max_log_amount) return;
  field.refuse("{} is about 1e{:.0f}, outside the range from 1e-100 to 1e100; change the units", what,
               log_amount / std::log(10.0));
}

void require_not_huge(double amount, std::string_view name) {
  if (std::abs(amount) > 1) require_bounded_amount(std::log(std::abs(amount)), Field(name), "it");
}

/// `sign` is that of the way in which the variable moves the underlying.
void require_bounded_deviation(const CheckedTrade& trade, double deviation, double sign, const Field& field,
                               std::string_view whose) {
  if (deviation > max_deviation) {
    field.refuse("{} vol x sqrt(maturity) is {:.4g}, so prices overflow; the limit is {}", whose, deviation,
                 max_deviation);
  }
  const bool grows = !trade.note && !trade.digital && (trade.type == OptionType::call ? sign > 0 : sign < 0);
  if (grows && deviation > max_unbounded_deviation) {
    field.refuse("{} vol x sqrt(maturity) is {:.4g}, and the limit is {} for a payoff that grows with it",
                 whose, deviation, max_unbounded_deviation);
  }
}

/// The weights of a geometric basket are powers, so they scale everything that was checked per asset.
void check_geometric_magnitudes(const CheckedTrade& trade) {
  const std::size_t d = trade.assets.size();
  std::vector<double> exposure(d);
  double log_value = 0;
  double log_growth = 0;
  for (std::size_t i = 0; i < d; ++i) {
    const Asset& asset = trade.assets[i];
    const double variance = asset.variance.total(trade.maturity);
    exposure[i] = asset.weight * std::sqrt(variance);
    log_value += asset.weight * (std::log(asset.spot) - std::log(asset.initial));
    log_growth += asset.weight * (asset.funding.total(trade.maturity) - asset.dividend.total(trade.maturity) -
                                  asset.quanto * std::sqrt(variance * trade.maturity) - variance / 2);
  }
  double variance = 0;
  for (std::size_t i = 0; i < d; ++i) {
    for (std::size_t j = 0; j < d; ++j) variance += exposure[i] * trade.correlation[i * d + j] * exposure[j];
  }
  const Field weights("weights");
  require_bounded_amount(log_value, weights, "the geometric basket, with its weights as powers,");
  require_bounded_deviation(trade, std::sqrt(std::abs(variance)), 1, weights, "the geometric basket's");
  require_bounded_amount(log_value + log_growth + variance / 2, weights, "the geometric basket's forward");
}

}  // namespace

void check_magnitudes(const CheckedTrade& trade) {
  const double maturity = trade.maturity;
  require_not_huge(trade.strike, "strike");
  require_bounded_growth(largest_total(trade.rate, maturity), Field("rate"));
  for (std::size_t i = 0; i < trade.assets.size(); ++i) {
    const Asset& asset = trade.assets[i];
    const double deviation = std::sqrt(asset.variance.total(maturity));
    require_bounded_amount(std::log(asset.spot), Field("spots")[i], "it");
    require_bounded_amount(std::log(asset.initial), Field("initial_spots")[i], "it");
    if (trade.payoff != Payoff::geometric && asset.weight != 0) {
      require_bounded_amount(std::log(std::abs(asset.weight)) + std::log(asset.spot / asset.initial),
                             Field("weights")[i], "weight x spot");
    }
    require_bounded_deviation(trade, deviation, trade.payoff == Payoff::geometric ? 0 : asset.weight,
                              Field("vols")[i], "its");
    require_bounded_growth(largest_total(asset.dividend, maturity), Field("dividends")[i]);
    require_bounded_growth(largest_total(asset.funding, maturity), Field("foreign_rates")[i]);
    require_bounded_growth(std::abs(asset.quanto) * deviation * std::sqrt(maturity), Field("fx_vols")[i]);
  }
  if (trade.payoff == Payoff::geometric) check_geometric_magnitudes(trade);
}

void check_payments(const CheckedTrade& trade) {
  double last_payment = trade.maturity;
  for (const double weight : trade.rank_weights) require_not_huge(weight, "rank_weights");
  if (trade.digital) require_bounded_amount(std::log(*trade.digital), Field("digital"), "it");
  if (trade.average) require_not_huge(trade.average->known, "average_so_far");
  if (trade.barrier) require_not_huge(trade.barrier->rebate, "rebate");
  if (trade.note) {
    require_not_huge(trade.note->unpaid_coupons, "unpaid_coupons");
    require_not_huge(trade.note->final_coupon, "final_coupon");
    require_not_huge(trade.note->gearing, "gearing");
    for (const Observation& observation : trade.note->observations) {
      require_not_huge(observation.coupon, "coupons");
      require_not_huge(observation.autocall_coupon, "autocall_coupons");
      last_payment = std::max(last_payment, observation.paid_at);
    }
    require_bounded_growth(largest_total(trade.rate, last_payment), Field("payment_times"));
  }
  require_bounded_growth(std::abs(trade.credit_spread) * last_payment, Field("credit_spread"));
}

}  // namespace wicker::pricing
