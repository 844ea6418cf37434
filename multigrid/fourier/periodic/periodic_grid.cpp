#include "multigrid/fourier/periodic/periodic_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <utility>

#include <fmt/format.h>

#include "multigrid/fourier/process/stencil.hpp"

namespace wicker::fourier {

using Field = PeriodicGrid::Field;

PeriodicGrid::PeriodicGrid(int dimension, int points_per_axis)
    : dimension_(dimension), points_(points_per_axis) {
  if (std::pow(points_, dimension + 1) > 0x1p25) {
    throw InputError("samples",
                     fmt::format("a periodic grid of {}^{} points is too large to run", points_, dimension));
  }
  for (int axis = 0; axis < dimension; ++axis) size_ *= static_cast<std::size_t>(points_);
}

std::vector<int> PeriodicGrid::point(std::size_t index) const {
  std::vector<int> coordinates(static_cast<std::size_t>(dimension_));
  for (auto rest = static_cast<int>(index); int& x : coordinates) {
    x = rest % points_;
    rest /= points_;
  }
  return coordinates;
}

std::size_t PeriodicGrid::index_of(const std::vector<int>& point, const std::vector<int>& offset) const {
  int index = 0;
  for (std::size_t i = point.size(); i-- > 0;) {
    int x = point[i] + offset[i];
    while (x < 0) x += points_;
    while (x >= points_) x -= points_;
    index = index * points_ + x;
  }
  return static_cast<std::size_t>(index);
}

double PeriodicGrid::apply_at(const Stencil& stencil, const Field& u, const std::vector<int>& point) const {
  double sum = 0;
  for (const auto& [offset, weight] : stencil) sum += weight * u[index_of(point, offset)];
  return sum;
}

Field PeriodicGrid::apply(const Stencil& stencil, const Field& u) const {
  Field result(size_);
  for (std::size_t index = 0; index < size_; ++index) result[index] = apply_at(stencil, u, point(index));
  return result;
}

void PeriodicGrid::relax(const Stencil& stencil, const Relaxation& method, const Field& f, Field& u) const {
  double centre = 0;
  for (const auto& [offset, weight] : stencil) {
    if (offset == point(0)) centre += weight;
  }
  for (int colour = 0; colour < method.colours; ++colour) {
    const Field before = u;
    for (std::size_t index = 0; index < size_; ++index) {
      const std::vector<int> x = point(index);
      if (std::reduce(x.begin(), x.end()) % method.colours != colour) continue;
      u[index] += method.omega * (f[index] - apply_at(stencil, method.jacobi ? before : u, x)) / centre;
    }
  }
}

std::size_t PeriodicGrid::under_coarse_point(std::size_t coarse_index) const {
  const std::vector<int> half = coarse().point(coarse_index);
  return index_of(half, half);
}

Field PeriodicGrid::weighted(Transfer transfer, double scale, Field u) const {
  const std::span<const double> weights = restriction_weights(transfer);
  const auto reach = static_cast<int>(weights.size()) - 1;
  for (std::size_t axis = 0; std::cmp_less(axis, dimension_); ++axis) {
    Stencil line;
    for (std::vector<int> offset = point(0); std::ssize(line) <= 2 * reach;) {
      offset[axis] = static_cast<int>(line.size()) - reach;
      line.push_back({offset, scale * weights[static_cast<std::size_t>(std::abs(offset[axis]))]});
    }
    u = apply(line, u);
  }
  return u;
}

Field PeriodicGrid::to_coarse(Transfer transfer, Field fine) const {
  fine = weighted(transfer, 1, std::move(fine));
  Field values(coarse().size());
  for (std::size_t index = 0; index < values.size(); ++index) values[index] = fine[under_coarse_point(index)];
  return values;
}

Field PeriodicGrid::from_coarse(Transfer transfer, const Field& values) const {
  Field fine(size_);
  for (std::size_t index = 0; index < values.size(); ++index) fine[under_coarse_point(index)] = values[index];
  return weighted(transfer, 2, std::move(fine));
}

// The discrete Fourier transform by its definition, one axis after another.
PeriodicGrid::Spectrum PeriodicGrid::transform(Spectrum values, int sign) const {
  const auto n = static_cast<std::size_t>(points_);
  Spectrum roots;
  for (int k = 0; k < points_; ++k)
    roots.push_back(std::polar(1.0, sign * 2 * std::numbers::pi * k / points_));
  for (std::size_t stride = 1; stride < size_; stride *= n) {
    const Spectrum source = std::exchange(values, Spectrum(size_));
    for (std::size_t index = 0; index < size_; ++index) {
      const std::size_t k = index / stride % n;
      for (std::size_t j = 0, phase = 0; j < n; ++j, phase += phase + k < n ? k : k - n) {
        values[index] += roots[phase] * source[index - k * stride + j * stride];
      }
    }
  }
  return values;
}

PeriodicGrid::Spectrum PeriodicGrid::spectrum_of(const Field& u) const {
  return transform({u.begin(), u.end()}, -1);
}

Field PeriodicGrid::field_of(const Spectrum& spectrum) const {
  Field u;
  for (const auto value : transform(spectrum, 1)) u.push_back(value.real() / static_cast<double>(size_));
  return u;
}

Field PeriodicGrid::high_frequencies(const Field& u) const {
  Spectrum spectrum = spectrum_of(u);
  const auto low = [&](int k) { return 4 * std::min(k, points_ - k) < points_; };
  for (std::size_t index = 0; index < size_; ++index) {
    if (std::ranges::all_of(point(index), low)) spectrum[index] = 0;
  }
  return field_of(spectrum);
}

Field PeriodicGrid::solve(const std::function<Field(const Field&)>& a, const Field& f) const {
  Field impulse(size_);
  impulse.front() = 1;
  const Spectrum eigenvalues = spectrum_of(a(impulse));
  const double largest = std::abs(std::ranges::max(eigenvalues, {}, [](auto z) { return std::norm(z); }));
  Spectrum spectrum = spectrum_of(f);
  for (std::size_t k = 0; k < size_; ++k) {
    spectrum[k] = std::abs(eigenvalues[k]) > 1e-13 * largest ? spectrum[k] / eigenvalues[k] : 0;
  }
  return field_of(spectrum);
}

double PeriodicGrid::asymptotic_factor(const std::function<void(Field&)>& step) const {
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): a run must be repeatable.
  Field error(size_);
  for (double& value : error) value = static_cast<double>(random()) / std::minstd_rand::max() - 0.5;

  // The first half of the steps lets the slowest modes take over; the second half is averaged.
  constexpr int steps = 60;
  double log_sum = 0;
  for (int count = -steps; count < steps; ++count) {
    step(error);
    const double norm = std::sqrt(std::inner_product(error.begin(), error.end(), error.begin(), 0.0));
    if (!std::isfinite(norm)) throw InputError("process", "diverges too fast to measure");
    if (norm == 0) return 0;
    for (double& value : error) value /= norm;
    if (count >= 0) log_sum += std::log(norm);
  }
  return std::exp(log_sum / steps);
}

}  // namespace wicker::fourier
