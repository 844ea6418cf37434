// The family of surfaces that quotes are fitted by: w = theta + u f(x, tau), linear in its coefficients.
//
//   u = theta / (1 + theta / ceiling)           levels off, so that the skew fades long after the last
//   quotes; x = z / (1 + sqrt(1 + z^2)), in (-1, 1),    with z = k / (width sqrt(u + offset)), so that the
//   wings level off; tau = ln(1 + u / offset).
//
// f is a Chebyshev series in x that is 0 at the money, and a cubic spline on equal cells in tau.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "pricing/market/local_vol/total_variance.hpp"

namespace wicker::pricing {

inline constexpr std::size_t spline_degree = 16;  ///< In x, and so the number of coefficients at each knot.

/// The derivatives of a number by the coefficients of the four knots that bear on one time.
struct SplineGradient {
  std::size_t first = 0;
  std::array<double, 4 * spline_degree> values{};
};

class SplineSlice {
 public:
  [[nodiscard]] TotalVariance operator()(double k) const {
    const Place place = place_of(k);
    // Horner's rule in x^2, on the even and the odd powers side by side.
    static_assert(spline_degree % 2 == 0);
    const double square = place.x * place.x;
    Terms even = powers_[spline_degree];
    Terms odd{};
    for (std::size_t j = spline_degree; j > 0; j -= 2) {
      for (std::size_t n = 0; n < even.size(); ++n) {
        odd[n] = odd[n] * square + powers_[j - 1][n];
        even[n] = even[n] * square + powers_[j - 2][n];
      }
    }
    for (std::size_t n = 0; n < even.size(); ++n) even[n] += place.x * odd[n];
    TotalVariance w = excess(place, even);
    w.value += theta_;
    w.by_clock += 1;
    return w;
  }

  /// Of a function of the total variance at k, given that function's four partial derivatives.
  [[nodiscard]] SplineGradient gradient(double k, const TotalVariance& partials) const;
  [[nodiscard]] double k_at(double x) const { return 2 * x / ((1 - x * x) * z_by_k_); }

 private:
  friend class SplineShape;

  /// f, df/dx, d2f/dx2 and df/dtau.
  using Terms = std::array<double, 4>;

  struct Place {
    double x;
    double by_k;
    double by_kk;
    double by_tau;
  };

  [[nodiscard]] Place place_of(double k) const {
    const double z = k * z_by_k_;
    const double root = std::sqrt(1 + z * z);
    const double by_z = 1 / (root * (1 + root));
    const double by_zz = -by_z * by_z * by_z * z * (1 + 2 * root) * (1 + root);
    return {z * root * by_z, by_z * z_by_k_, by_zz * z_by_k_ * z_by_k_, -z * by_z / 2};
  }

  /// u f, with its derivatives.
  [[nodiscard]] TotalVariance excess(const Place& place, const Terms& terms) const {
    const auto [f, by_x, by_xx, by_tau] = terms;
    return {u_ * f, u_ * by_x * place.by_k, u_ * (by_xx * place.by_k * place.by_k + by_x * place.by_kk),
            u_by_clock_ * (f + tau_by_log_u_ * (by_tau + by_x * place.by_tau))};
  }

  double theta_ = 0;
  double u_ = 0;
  double u_by_clock_ = 0;
  double tau_by_log_u_ = 0;
  double z_by_k_ = 0;
  std::size_t first_knot_ = 0;
  std::array<double, 4> knot_weights_{};
  std::array<double, 4> knot_slopes_{};            ///< By tau.
  std::array<Terms, spline_degree + 1> powers_{};  ///< The coefficients of x^j.
};

class SplineShape {
 public:
  /// A flat smile, with room for quotes whose total variances at the money span about this range.
  SplineShape(double first_theta, double last_theta, std::size_t cells);

  [[nodiscard]] SplineSlice at(double theta) const;

  [[nodiscard]] std::size_t cells() const { return cells_; }
  [[nodiscard]] double cell_width() const { return cell_width_; }  ///< In tau.
  /// The clock at a position between 0 and cells(), which span all time.
  [[nodiscard]] double clock_at(double position) const;
  /// Knot by knot.
  [[nodiscard]] std::span<double> coefficients() { return coefficients_; }
  [[nodiscard]] std::size_t size() const { return coefficients_.size(); }

 private:
  double offset_;
  double ceiling_;
  std::size_t cells_;
  double cell_width_;
  std::vector<double> coefficients_;
};

}  // namespace wicker::pricing
