// Penalised least squares by Gauss-Newton. It starts from a flat smile and never accepts a step into
// arbitrage. The smoothing is lowered in stages, for as long as that buys enough accuracy.
#include "pricing/market/fit/quote_fit.hpp"

#include <algorithm>
#include <limits>

#include "pricing/market/fit/roughness.hpp"

namespace wicker::pricing {
namespace {

constexpr double first_smoothing = 1e-4;
constexpr double smoothing_ratio = 5;  ///< From one stage to the next.
constexpr int smoothing_stages = 8;
/// A stage is worth its roughness if it leaves at most this share of the predicted mean square error.
constexpr double worthwhile_share = 0.85;
/// A relative error in vol that is far inside any bid and offer.
constexpr double negligible_error = 5e-4;
/// Cross-validation counts this many quotes more, so that a handful are met and not taken for noise.
constexpr double spare_quotes = 2;

/// The spline has a cell for each factor of e between the first and the last expiry, and some to spare.
constexpr double spare_cells = 4;
constexpr double most_cells = 16;
/// The clock runs at no less than this share of the lowest quoted variance per year.
constexpr double least_rate_share = 0.02;

struct FitState {
  SplineShape shape;
  TermStructure clock;
};

/// Minimises misfit + roughness, until a step promises less than a hundredth of it.
void descend(const std::vector<Expiry>& expiries, double least_rate, double smoothing, FitState& state) {
  const auto cost = [&](FitState& at, NormalEquations* equations) {
    const double penalty = roughness(at.shape, smoothing, equations);
    if (std::isinf(penalty)) return penalty;
    return penalty + misfit(expiries, at.shape, least_rate, at.clock, equations);
  };
  for (int iteration = 0; iteration < 12; ++iteration) {
    NormalEquations equations(state.shape.size(), roughness_band);
    const double before = cost(state, &equations);
    const auto [step, decrease] = std::move(equations).solve();
    double after = before;
    for (int halvings = 0; halvings < 10 && after == before; ++halvings) {
      FitState trial = state;
      const std::span<double> coefficients = trial.shape.coefficients();
      for (std::size_t n = 0; n < step.size(); ++n) coefficients[n] += std::ldexp(step[n], -halvings);
      if (const double tried = cost(trial, nullptr); tried < before) {
        after = tried;
        state = std::move(trial);
      }
    }
    if (after == before || decrease < 1e-2 * before) return;
  }
}

/// Generalised cross-validation: the mean square error to expect at a quote that the fit had not seen.
double predicted_misfit(const std::vector<Expiry>& expiries, double least_rate, double smoothing,
                        FitState state) {
  NormalEquations of_quotes(state.shape.size(), roughness_band);
  const double seen = misfit(expiries, state.shape, least_rate, state.clock, &of_quotes);
  NormalEquations of_all = of_quotes;
  roughness(state.shape, smoothing, &of_all);
  double count = spare_quotes;
  for (const Expiry& expiry : expiries)
    count += static_cast<double>(expiry.quotes.size() - 1);  // One sets a pillar.
  const double unspent = 1 - std::move(of_all).degrees_of_freedom(of_quotes) / count;
  return seen / (unspent * unspent);
}

FitState smoothest_fit(const std::vector<Expiry>& expiries, double least_rate) {
  const TermStructure clock = rough_clock(expiries, least_rate);
  const double span = std::log(expiries.back().years / expiries.front().years);
  const double cells = std::min(std::round(span) + spare_cells, most_cells);
  FitState state{{clock.totals.front(), clock.totals.back(), static_cast<std::size_t>(cells)}, clock};
  FitState best = state;
  double to_beat = std::numeric_limits<double>::infinity();
  double smoothing = first_smoothing;
  for (int stage = 0, misses = 0; stage < smoothing_stages && misses < 2; ++stage) {
    descend(expiries, least_rate, smoothing, state);
    const double score =
        predicted_misfit(expiries, least_rate, smoothing, state) + negligible_error * negligible_error;
    if (score < to_beat && is_free_of_arbitrage(state.shape)) {
      best = state;
      to_beat = score;
      misses = 0;
    } else {
      ++misses;
    }
    to_beat *= worthwhile_share;
    smoothing /= smoothing_ratio;
  }
  return best;
}

void measure_errors(const std::vector<Expiry>& expiries, QuoteFit& fit) {
  double squares = 0;
  double count = 0;
  for (std::size_t n = 0; n < expiries.size(); ++n) {
    const double theta = fit.clock.totals[n];
    for (std::size_t m = 0; m < expiries[n].quotes.size(); ++m) {
      const Quote& quote = expiries[n].quotes[m];
      const double variance = fit.shape ? fit.shape->at(theta)(quote.k).value : theta;
      const double error = std::abs(std::sqrt(variance / expiries[n].years) - quote.vol);
      squares += error * error;
      ++count;
      if (error <= fit.max_error) continue;
      fit.max_error = error;
      fit.worst_expiry = n;
      fit.worst_quote = m;
    }
  }
  fit.rms_error = std::sqrt(squares / count);
}

}  // namespace

QuoteFit fit_quotes(const std::vector<Expiry>& expiries) {
  double lowest = std::numeric_limits<double>::infinity();
  bool has_skew = false;
  for (const Expiry& expiry : expiries) {
    const auto [low, high] = std::ranges::minmax(expiry.quotes, {}, &Quote::vol);
    lowest = std::min(lowest, low.vol);
    has_skew = has_skew || high.vol > low.vol * (1 + 1e-12);
  }
  QuoteFit fit;
  if (has_skew) {
    FitState state = smoothest_fit(expiries, least_rate_share * lowest * lowest);
    fit.clock = std::move(state.clock);
    fit.shape = std::make_shared<const SplineShape>(std::move(state.shape));
  } else {
    fit.clock = rough_clock(expiries, 0);
  }
  measure_errors(expiries, fit);
  return fit;
}

}  // namespace wicker::pricing
