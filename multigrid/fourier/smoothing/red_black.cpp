// Red-black relaxation couples theta only with its alias theta + (pi, ..., pi), whose cosines are -x. A pair
// of which one is low contributes a diagonal entry of S^nu; a pair of high frequencies contributes rho(S).
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include <fmt/format.h>
#include <wicker/fourier.hpp>

#include "multigrid/fourier/smoothing/moments.hpp"

namespace wicker::fourier {
namespace {

void check_problem(const SmoothingProblem& problem) {
  const std::size_t axes = problem.coefficients.size();
  if (axes == 0) throw InputError("coefficients", "needs one number per axis");
  for (std::size_t i = 0; i < axes; ++i) {
    if (const double c = problem.coefficients[i]; !(c > 0 && std::isfinite(c))) {
      throw InputError(fmt::format("coefficients[{}]", i),
                       fmt::format("must be positive and finite, not {}", c));
    }
  }
  if (problem.coarsening.size() != 1 && problem.coarsening.size() != axes) {
    throw InputError("coarsening",
                     fmt::format("has {} factors for {} axes", problem.coarsening.size(), axes));
  }
  for (const int factor : problem.coarsening) {
    if (factor != 1 && factor != 2 && factor != 4) {
      throw InputError("coarsening", fmt::format("a factor must be 1, 2 or 4, not {}", factor));
    }
  }
  if (problem.order != 2 && problem.order != 4) {
    throw InputError("order", fmt::format("must be 2 or 4, not {}", problem.order));
  }
  if (problem.sweeps < 1)
    throw InputError("sweeps", fmt::format("must be at least 1, not {}", problem.sweeps));
  if (!(problem.sigma >= 0 && std::isfinite(problem.sigma))) {
    throw InputError("sigma", fmt::format("must be finite and not negative, not {}", problem.sigma));
  }
}

/// The box of the low frequencies: x_i >= cos(pi / factor_i). Its weights sum to 1.
CosineBox low_box(const SmoothingProblem& problem) {
  const double largest = std::ranges::max(problem.coefficients);
  CosineBox box;
  double sum = 0;
  for (std::size_t i = 0; i < problem.coefficients.size(); ++i) {
    const int factor = problem.coarsening[problem.coarsening.size() == 1 ? 0 : i];
    const double cutoff = factor == 4 ? std::numbers::sqrt2 / 2 : factor - 2.0;
    box.push_back({std::max(problem.coefficients[i] / largest, 1e-100), cutoff, 1});
    sum += box.back().weight;
  }
  for (CosineRange& range : box) range.weight /= sum;
  return box;
}

/// The boxes in which theta is high along some axis i and its alias along some axis j, up to symmetry.
std::set<CosineBox> high_boxes(CosineBox low) {
  CosineBox whole = low;
  for (CosineRange& range : whole) range.low = -1;
  if (whole == low) return {whole};

  // The axes whose high frequencies come nearest to theta = 0 decide; past six the others add nothing.
  const auto distance = [](const CosineRange& range) {
    return range.low < 0 ? 2 : range.weight * (1 - range.low);
  };
  std::ranges::sort(low, {}, distance);
  const auto coarsened = std::ranges::count_if(low, [](const CosineRange& range) { return range.low >= 0; });
  const std::size_t deciding = std::min<std::size_t>(static_cast<std::size_t>(coarsened), 6);

  std::set<CosineBox> boxes;
  for (std::size_t i = 0; i < deciding; ++i) {
    for (std::size_t j = i; j < deciding; ++j) {
      CosineBox box = low;
      for (CosineRange& range : box) range.low = -1;
      box[i].high = low[i].low;
      box[j].low = 0 - low[j].low;
      if (box[i].low == box[i].high) continue;  // Doubling: along one axis, one of the pair is low.
      std::ranges::sort(box);
      boxes.insert(box);
    }
  }
  return boxes;
}

/// The symbol over the diagonal is `same` - `other`: the couplings within a colour and across the colours.
struct Coupling {
  double same = 1;
  double other = 0;
};

/// On the amplitudes of the two colours, a sweep is [[1, 0], [q, p]] [[p, q], [0, 1]].
class Sweep {
 public:
  Sweep(Coupling coupling, double omega) : p_(1 - omega * coupling.same), q_(omega * coupling.other) {}

  [[nodiscard]] double spectral_radius() const {
    const double discriminant = trace() * trace() - 4 * p_ * p_;
    return discriminant > 0 ? (std::abs(trace()) + std::sqrt(discriminant)) / 2 : std::abs(p_);
  }

  /// |(S^nu)_22|^(1/nu) in the Fourier basis, where the alias has the amplitudes (1, -1).
  [[nodiscard]] double alias_factor(int sweeps) const {
    const double entry = (trace() - q_ - p_ * q_) / 2;
    if (sweeps == 1) return std::abs(entry);
    if (sweeps == 2) return std::sqrt(std::abs(trace() * entry - p_ * p_));

    // By Cayley-Hamilton (S / rho)^n = a S / rho + b I. Powers by squaring; the scaling keeps them in range.
    const double rho = spectral_radius();
    if (rho < 1e-100) return 0;
    const double sum = trace() / rho;
    const double product = (p_ / rho) * (p_ / rho);
    double a = 0;
    double b = 1;
    for (int bit = std::ilogb(sweeps); bit >= 0; --bit) {
      std::tie(a, b) = std::pair(a * (a * sum + 2 * b), b * b - a * a * product);
      if ((sweeps >> bit) % 2 == 1) std::tie(a, b) = std::pair(a * sum + b, -a * product);
    }
    return rho * std::pow(std::abs(a * entry / rho + b), 1.0 / sweeps);
  }

 private:
  [[nodiscard]] double trace() const { return 2 * p_ + q_ * q_; }

  double p_;
  double q_;
};

/// mu as a function of omega. The frequencies are sampled once.
class SmoothingCurve {
 public:
  explicit SmoothingCurve(const SmoothingProblem& problem) : sweeps_(problem.sweeps) {
    check_problem(problem);
    const CosineBox low = low_box(problem);
    for (const CosineBox& box : high_boxes(low)) sample(problem, box, both_high_);
    if (std::ranges::max(problem.coarsening) > 1) sample(problem, low, one_low_);
  }

  /// May return early with any value above `enough`.
  double operator()(double omega, double enough = std::numeric_limits<double>::infinity()) const {
    double mu = 0;
    for (const Coupling pair : one_low_) {
      mu = std::max(mu, Sweep(pair, omega).alias_factor(sweeps_));
      if (mu > enough) return mu;
    }
    for (const Coupling pair : both_high_) {
      mu = std::max(mu, Sweep(pair, omega).spectral_radius());
      if (mu > enough) return mu;
    }
    return mu;
  }

 private:
  static void sample(const SmoothingProblem& problem, const CosineBox& box, std::vector<Coupling>& pairs) {
    const double strength = std::reduce(problem.coefficients.begin(), problem.coefficients.end());
    // The stencil's share of the diagonal; sigma has the rest.
    const double share = 1 / (1 + problem.sigma / ((problem.order == 2 ? 2 : 2.5) * strength));
    if (problem.order == 2) {
      for (const Moments m : sample_first_moment(box)) pairs.push_back({1, share * m.s});
    } else {
      for (const Moments m : sample_both_moments(box)) {
        pairs.push_back({1 + share * (2 * m.t - 1) / 15, share * 16 * m.s / 15});
      }
    }
  }

  int sweeps_;
  std::vector<Coupling> one_low_;
  std::vector<Coupling> both_high_;
};

struct CurvePoint {
  double omega;
  double mu;
};

/// The minimum within `step` of a point. It is a kink, so the search uses no derivative.
CurvePoint descend(const SmoothingCurve& mu, CurvePoint best, double step) {
  for (int halvings = 1; halvings <= 22; ++halvings) {
    const double reach = std::ldexp(step, -halvings);
    for (const double omega : {best.omega - reach, best.omega + reach}) {
      if (const double value = mu(omega, best.mu); value < best.mu) best = {omega, value};
    }
  }
  return best;
}

}  // namespace

double smoothing_factor(const SmoothingProblem& problem, double omega) {
  if (!(omega > 0 && omega <= 2)) throw InputError("omega", fmt::format("must be in (0, 2], not {}", omega));
  return SmoothingCurve(problem)(omega);
}

OptimalSmoothing optimal_smoothing(const SmoothingProblem& problem) {
  const SmoothingCurve mu(problem);
  const CurvePoint plain{1, mu(1)};

  // With a large identity term mu has a valley on each side of omega = 1: scan, then descend into each.
  constexpr std::size_t scan = 64;
  constexpr double step = 2.0 / scan;
  std::vector<CurvePoint> points(scan + 1, {0, std::numeric_limits<double>::infinity()});
  for (std::size_t k = 1; k < scan; ++k) {
    const double omega = step * static_cast<double>(k);
    points[k] = {omega, mu(omega)};
  }
  CurvePoint best = plain;
  for (std::size_t k = 1; k < scan; ++k) {
    if (points[k].mu >= points[k - 1].mu || points[k].mu > points[k + 1].mu) continue;
    if (const CurvePoint floor = descend(mu, points[k], step); floor.mu < best.mu - 1e-12) best = floor;
  }
  return {.mu_1 = plain.mu,
          .omega_opt = best.omega,
          .mu_opt = best.mu,
          .omega_ub = 2 / (1 + std::sqrt(std::max(0.0, 1 - plain.mu)))};
}

}  // namespace wicker::fourier
