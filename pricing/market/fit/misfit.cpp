#include "pricing/market/fit/misfit.hpp"

#include <algorithm>
#include <limits>

namespace wicker::pricing {
namespace {

/// The relative error in vol beyond which a quote counts as an outlier.
constexpr double outlier_error = 0.03;
/// Quotes further than this many standard deviations from the money have little vega, and lose their weight.
constexpr double liquid_deviations = 3.5;
/// So do expiries nearer than this, in years.
constexpr double liquid_years = 1.0 / 12;

double variance_of(const Quote& quote, double years) { return quote.vol * quote.vol * years; }

double weight_of(const Quote& quote, double years) {
  const double distance =
      quote.k * quote.k / (variance_of(quote, years) * liquid_deviations * liquid_deviations);
  return years / ((years + liquid_years) * (1 + distance * distance));
}

/// One quote's error under the pseudo-Huber loss.
struct QuoteError {
  QuoteError(const Quote& quote, double years, const SplineSlice& slice) : w(slice(quote.k)) {
    residual = std::log(w.value / variance_of(quote, years)) / 2;
    by_clock = w.by_clock / (2 * w.value);
    const double root = std::sqrt(1 + residual * residual / (outlier_error * outlier_error));
    loss = weight_of(quote, years) * 2 * residual * residual / (1 + root);
    weight = weight_of(quote, years) / root;
  }

  TotalVariance w;
  double residual;
  double by_clock;
  double loss;
  double weight;  ///< Of the square that has the same slope as the loss.
};

/// Gauss-Newton steps in ln theta. Returns the curvature of the loss in theta.
double settle_pillar(const Expiry& expiry, const SplineShape& shape, double& theta) {
  double curvature = 0;
  for (int iteration = 0; iteration < 30; ++iteration) {
    const SplineSlice slice = shape.at(theta);
    double slope = 0;
    curvature = 0;
    for (const Quote& quote : expiry.quotes) {
      const QuoteError error(quote, expiry.years, slice);
      slope += error.weight * error.by_clock * error.residual;
      curvature += error.weight * error.by_clock * error.by_clock;
    }
    const double step = std::clamp(-slope / (curvature * theta), -1.0, 1.0);
    if (std::isnan(step)) break;
    theta *= std::exp(step);
    if (std::abs(step) < 1e-7) break;
  }
  return curvature;
}

/// The nearest clock in weighted least squares that runs at `least_rate` or faster, by pooling adjacent
/// violators. Returns for each pillar whether it is still free.
std::vector<bool> make_increasing(TermStructure& clock, const std::vector<double>& weights,
                                  double least_rate) {
  struct Pool {
    std::size_t first;
    double weight;
    double level;
  };
  std::vector<Pool> pools;
  for (std::size_t n = 0; n < weights.size(); ++n) {
    Pool pool{n, weights[n], std::max(0.0, clock.totals[n] - least_rate * clock.times[n])};
    for (; !pools.empty() && pools.back().level > pool.level; pools.pop_back()) {
      const Pool& other = pools.back();
      const double weight = other.weight + pool.weight;
      pool = {other.first, weight, (other.weight * other.level + pool.weight * pool.level) / weight};
    }
    pools.push_back(pool);
  }
  std::vector<bool> is_free(weights.size());
  for (std::size_t end = weights.size(); !pools.empty(); pools.pop_back()) {
    const Pool& pool = pools.back();
    is_free[pool.first] = end == pool.first + 1 && pool.level > 0;
    for (; end > pool.first; --end) clock.totals[end - 1] = pool.level + least_rate * clock.times[end - 1];
  }
  return is_free;
}

/// A free pillar follows the shape, which takes out of each gradient its part along the pillar's own.
void add_expiry(const Expiry& expiry, const SplineSlice& slice, bool is_free, double scale,
                NormalEquations& equations) {
  SplineGradient shared;
  double curvature = 0;
  for (const Quote& quote : expiry.quotes) {
    const QuoteError error(quote, expiry.years, slice);
    const SplineGradient gradient = slice.gradient(quote.k, {.value = 0.5 / error.w.value});
    equations.add(gradient.first, gradient.values, error.residual, scale * error.weight);
    shared.first = gradient.first;
    for (std::size_t n = 0; n < shared.values.size(); ++n) {
      shared.values[n] += error.weight * error.by_clock * gradient.values[n];
    }
    curvature += error.weight * error.by_clock * error.by_clock;
  }
  if (is_free) equations.add(shared.first, shared.values, 0, -scale / curvature);
}

}  // namespace

TermStructure rough_clock(const std::vector<Expiry>& expiries, double least_rate) {
  TermStructure clock;
  std::vector<double> weights;
  for (const Expiry& expiry : expiries) {
    double sum = 0;
    double total_weight = 0;
    for (const Quote& quote : expiry.quotes) {
      const double variance = variance_of(quote, expiry.years);
      const double weight = 1 / (expiry.years / 100 + quote.k * quote.k);
      sum += weight * std::log(variance);
      total_weight += weight;
    }
    clock.times.push_back(expiry.years);
    clock.totals.push_back(std::exp(sum / total_weight));
    weights.push_back(1 / (clock.totals.back() * clock.totals.back()));
  }
  make_increasing(clock, weights, least_rate);
  return clock;
}

double misfit(const std::vector<Expiry>& expiries, const SplineShape& shape, double least_rate,
              TermStructure& clock, NormalEquations* equations) {
  std::vector<double> curvatures;
  double total_weight = 0;
  for (std::size_t n = 0; n < expiries.size(); ++n) {
    curvatures.push_back(settle_pillar(expiries[n], shape, clock.totals[n]));
    if (!(curvatures.back() > 0)) return std::numeric_limits<double>::infinity();
    for (const Quote& quote : expiries[n].quotes) total_weight += weight_of(quote, expiries[n].years);
  }
  const std::vector<bool> is_free = make_increasing(clock, curvatures, least_rate);
  double loss = 0;
  for (std::size_t n = 0; n < expiries.size(); ++n) {
    const SplineSlice slice = shape.at(clock.totals[n]);
    for (const Quote& quote : expiries[n].quotes) loss += QuoteError(quote, expiries[n].years, slice).loss;
    if (equations != nullptr) add_expiry(expiries[n], slice, is_free[n], 1 / total_weight, *equations);
  }
  return loss / total_weight;
}

}  // namespace wicker::pricing
