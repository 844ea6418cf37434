#include "pricing/desk/implied.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/ranges.h>

#include "pricing/engine.hpp"
#include "pricing/trade/checked_trade.hpp"
#include "pricing/trade/field.hpp"

namespace wicker::pricing {
namespace {

constexpr std::array<std::string_view, 4> unknown_names{"vol", "correlation", "strike", "coupon"};

/// The scan needs only signs, and must not linger at extremes that are slow to price.
constexpr double scan_tolerance = 3e-3;
constexpr double scan_share_of_time = 0.05;

Trade with_unknown(Trade trade, Unknown unknown, double value) {
  if (unknown == Unknown::vol) trade.vols = {value};
  if (unknown == Unknown::correlation) trade.correlation = value;
  if (unknown == Unknown::strike) trade.strike = value;
  if (unknown == Unknown::coupon) trade.coupons = {value};
  return trade;
}

/// One that the trade states, or NaN.
double own_value(const Trade& trade, Unknown unknown) {
  if (unknown == Unknown::strike) return trade.strike;
  if (unknown == Unknown::coupon) return trade.coupons.empty() ? unset : trade.coupons.back();
  if (unknown == Unknown::vol)
    return trade.vols.empty() || trade.vols[0].values.empty() ? unset : trade.vols[0].values.back();
  const std::vector<std::vector<double>>& matrix = trade.correlation.matrix;
  return trade.correlation.all_pairs.value_or(!matrix.empty() && matrix[0].size() > 1 ? matrix[0][1] : unset);
}

/// Throws InputError for what is wrong with the trade, whatever the unknown is.
CheckedTrade checked_but_for(const Trade& trade, Unknown unknown, const Options& options) {
  if (unknown == Unknown::correlation && trade.spots.size() == 1)
    Field("correlation").refuse("cannot be implied from one asset");
  if (unknown == Unknown::coupon && trade.type && trade.type != OptionType::note)
    Field("coupons").refuse("can be implied only when type is note");
  return check_trade(with_unknown(trade, unknown, unknown == Unknown::vol ? 0.2 : 0),
                     options.repair_correlation);
}

std::vector<double> usual_points(CheckedTrade trade, Unknown unknown) {
  if (unknown == Unknown::vol)
    return {0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.55, 0.75, 1, 1.5, 2.2, 3.2, 5};
  if (unknown == Unknown::coupon) return {-0.5, 0, 0.05, 0.5, 5};
  if (unknown == Unknown::correlation) {
    // Below -1 / (d - 1) no matrix has one number for all pairs.
    std::vector<double> points{0, 0.01, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.99, 1};
    for (double& point : points)
      point = std::lerp(-1 / static_cast<double>(trade.assets.size() - 1), 1.0, point);
    return points;
  }
  std::vector<double> points{-100, -3, -1,   -0.3, -0.1, 0, 0.1, 0.3, 0.5, 0.7,
                             0.85, 1,  1.15, 1.3,  1.6,  2, 3,   10,  100};
  if (trade.note) std::erase_if(points, [](double point) { return point < 0; });
  // Without these terms the scale is the size of the underlying.
  trade.type = OptionType::call;
  trade.note.reset();
  trade.digital.reset();
  for (double& point : points) point *= tolerance_scale(trade);
  return points;
}

std::vector<double> points_between(const std::vector<double>& ends) {
  constexpr int intervals = 8;
  if (ends.size() != 2 || !std::isfinite(ends[1] - ends[0]) || ends[0] >= ends[1])
    Field("between").refuse("must be two numbers, the lower one first");
  std::vector<double> points(intervals + 1);
  for (int k = 0; k <= intervals; ++k)
    points[k] = std::lerp(ends[0], ends[1], static_cast<double>(k) / intervals);
  return points;
}

/// Price less target, as a function of the unknown.
class PriceGauge {
 public:
  PriceGauge(const Trade& trade, const ImpliedQuestion& question, const Options& options, double scale)
      : trade_(trade),
        question_(question),
        options_(options),
        round_off_(1e-12 * std::max(scale, std::abs(question.price))) {}

  std::optional<Reading> operator()(double x, bool rough) {
    Options options = options_;
    options.greeks = {};
    if (rough) {
      options.tolerance = std::max(options.tolerance, scan_tolerance);
      options.max_seconds *= scan_share_of_time;
    }
    if (cancelled_) return std::nullopt;
    try {
      const Result result =
          price(with_unknown(trade_, question_.unknown, x), options, {.wants_outlook = false});
      cancelled_ = result.ending == Ending::cancelled;
      // A point that is too slow even to show its sign would use up the whole limit at the full tolerance.
      const bool is_too_slow = rough && result.ending == Ending::time_limit &&
                               std::abs(result.price - question_.price) <= 2 * result.error_estimate;
      if (is_too_slow || !std::isfinite(result.price + result.error_estimate)) {
        ++unfinished;
        return std::nullopt;
      }
      if (!rough) results[x] = result;
      return Reading{x, result.price - question_.price, std::max(result.error_estimate, round_off_)};
    } catch (const InputError& error) {  // The ends of the range may be beyond what the trade allows.
      refusal = error;
      return std::nullopt;
    }
  }

  std::map<double, Result> results;  ///< At the full tolerance.
  std::optional<InputError> refusal;
  int unfinished = 0;  ///< Prices that a limit stopped before they told anything.

 private:
  const Trade& trade_;
  const ImpliedQuestion& question_;
  const Options& options_;
  double round_off_;
  bool cancelled_ = false;
};

[[noreturn]] void refuse_price(const std::vector<Reading>& scan, const ImpliedQuestion& question,
                               const std::string& caveat) {
  const auto [least, most] = std::ranges::minmax(scan, {}, &Reading::value);
  Field("price").refuse(
      "no {} from {:.6g} to {:.6g} gives {}; the prices there run from about {:.4g} to {:.4g}{}{}",
      name_of(question.unknown), scan.front().x, scan.back().x, question.price, least.value + question.price,
      most.value + question.price, least.value < 0 && most.value > 0 ? ", and jump over it" : "",
      caveat.empty() ? "" : "; " + caveat);
}

std::string root_text(const Root& root) {
  return root.is_flat ? fmt::format("all from {:.4g} to {:.4g}", root.x - root.error, root.x + root.error)
                      : fmt::format("{:.6g}", root.x);
}

}  // namespace

std::string_view name_of(Unknown unknown) { return unknown_names.at(static_cast<std::size_t>(unknown)); }

Unknown unknown_named(std::string_view word) {
  const auto* found =
      std::ranges::find(unknown_names, word.ends_with('s') ? word.substr(0, word.size() - 1) : word);
  if (found == unknown_names.end())
    Field("for").refuse("must be vol, correlation, strike or coupon, but is \"{}\"", word);
  return static_cast<Unknown>(found - unknown_names.begin());
}

Implied solve_implied(const Trade& trade, const ImpliedQuestion& question, const Options& options) {
  check_options(options);
  Field("price").require_finite(question.price);
  const std::string_view name = name_of(question.unknown);
  const CheckedTrade checked = checked_but_for(trade, question.unknown, options);
  PriceGauge gauge(trade, question, options, tolerance_scale(checked));
  const RootSearch search =
      find_roots(std::ref(gauge), question.between.empty() ? usual_points(checked, question.unknown)
                                                           : points_between(question.between));

  const std::string caveat =
      gauge.unfinished == 0
          ? ""
          : fmt::format("the limits stopped {} of the prices, so the search has gaps", gauge.unfinished);
  if (search.scan.empty())
    throw gauge.refusal.value_or(InputError("max_seconds", "the limits stopped every price"));
  if (search.roots.empty()) refuse_price(search.scan, question, caveat);

  // A NaN is nearer to none, which leaves the first.
  const double own = own_value(trade, question.unknown);
  const Root chosen = std::ranges::min(search.roots, [&](const Root& a, const Root& b) {
    return a.is_flat != b.is_flat ? b.is_flat : std::abs(a.x - own) < std::abs(b.x - own);
  });
  std::vector<std::string> texts(search.roots.size());
  std::ranges::transform(search.roots, texts.begin(), root_text);
  const std::string several = fmt::format("more than one {} gives {}, within the error of the price: {}",
                                          name, question.price, fmt::join(texts, " and "));
  if (chosen.is_flat) throw InputError("price", several);

  const Result& result = gauge.results.at(chosen.x);
  Implied implied{chosen, search.roots, result.converged, result.warnings};
  if (texts.size() > 1) implied.warnings.push_back(several);
  if (!caveat.empty()) implied.warnings.push_back(caveat);
  if (question.unknown == Unknown::vol &&
      std::ranges::any_of(trade.vols, [](const Curve& vols) { return vols.surface != nullptr; }))
    implied.warnings.emplace_back("vols: one flat vol takes the place of the surfaces");
  return implied;
}

}  // namespace wicker::pricing
