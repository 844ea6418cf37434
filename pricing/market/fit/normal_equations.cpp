#include "pricing/market/fit/normal_equations.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {
namespace {

/// The share of the largest diagonal entry that is added to all, to stay above the round-off in the sums.
constexpr double ridge_share = 1e-13;

}  // namespace

NormalEquations::NormalEquations(std::size_t unknowns, std::size_t band)
    : band_(band), matrix_(unknowns * band), right_(unknowns) {}

void NormalEquations::add(std::size_t first, std::span<const double> gradient, double residual,
                          double weight) {
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    const double factor = weight * gradient[i];
    right_[first + i] -= factor * residual;
    double* entry = row(first + i);
    for (const double other : gradient.subspan(i)) *entry++ += factor * other;
  }
}

void NormalEquations::factorise() {
  double ridge = 0;
  for (std::size_t i = 0; i < right_.size(); ++i) ridge = std::max(ridge, ridge_share * *row(i));
  for (std::size_t i = 0; i < right_.size(); ++i) {
    double* const pivot = row(i);
    *pivot = std::sqrt(std::max(*pivot, 0.0) + ridge);
    const std::size_t count = width(i);
    for (std::size_t j = 1; j < count; ++j) pivot[j] /= *pivot;
    for (std::size_t j = 1; j < count; ++j) {
      double* const below = row(i + j);
      for (std::size_t n = j; n < count; ++n) below[n - j] -= pivot[j] * pivot[n];
    }
  }
}

NormalEquations::Solution NormalEquations::solve() && {
  factorise();
  double decrease = 0;
  for (std::size_t i = 0; i < right_.size(); ++i) {
    right_[i] /= *row(i);
    decrease += right_[i] * right_[i];
    for (std::size_t j = 1; j < width(i); ++j) right_[i + j] -= row(i)[j] * right_[i];
  }
  for (std::size_t i = right_.size(); i-- > 0;) {
    for (std::size_t j = 1; j < width(i); ++j) right_[i] -= row(i)[j] * right_[i + j];
    right_[i] /= *row(i);
  }
  return {std::move(right_), decrease};
}

// The band of the inverse Z follows from U Z = U^-T, from the last row up (Takahashi's recurrence).
double NormalEquations::degrees_of_freedom(const NormalEquations& part) && {
  factorise();
  std::vector<double> inverse(matrix_.size());
  double trace = 0;
  for (std::size_t i = right_.size(); i-- > 0;) {
    const double* const pivot = row(i);
    const std::size_t count = width(i);
    for (std::size_t j = count; j-- > 0;) {
      double sum = j == 0 ? 1 / *pivot : 0;
      for (std::size_t n = 1; n < count; ++n) {
        sum -= pivot[n] * (n < j ? inverse[(i + n) * band_ + j - n] : inverse[(i + j) * band_ + n - j]);
      }
      inverse[i * band_ + j] = sum / *pivot;
      trace += (j == 0 ? 1 : 2) * inverse[i * band_ + j] * part.matrix_[i * band_ + j];
    }
  }
  return trace;
}

}  // namespace wicker::pricing
