// The plain twin of the analysis: the same methods, really run, point by point, on a periodic grid.
#pragma once

#include <complex>
#include <cstddef>
#include <functional>
#include <vector>

#include <wicker/fourier.hpp>

namespace wicker::fourier {

/// A cube of points that wraps around along every axis. The first axis runs fastest.
class PeriodicGrid {
 public:
  using Field = std::vector<double>;

  PeriodicGrid(int dimension, int points_per_axis);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::vector<int> point(std::size_t index) const;
  /// The grid of every other point.
  [[nodiscard]] PeriodicGrid coarse() const { return {dimension_, points_ / 2}; }

  [[nodiscard]] Field apply(const Stencil& stencil, const Field& u) const;
  /// One sweep on stencil u = f.
  void relax(const Stencil& stencil, const Relaxation& method, const Field& f, Field& u) const;
  [[nodiscard]] Field to_coarse(Transfer transfer, Field fine) const;
  [[nodiscard]] Field from_coarse(Transfer transfer, const Field& values) const;

  /// Removes the frequencies with all |theta_i| < pi / 2.
  [[nodiscard]] Field high_frequencies(const Field& u) const;
  /// Solves a u = f, less the modes that `a` annihilates, for a linear map that commutes with shifts.
  [[nodiscard]] Field solve(const std::function<Field(const Field&)>& a, const Field& f) const;

  /// The factor by which repeating `step` shrinks a random error in the long run.
  [[nodiscard]] double asymptotic_factor(const std::function<void(Field&)>& step) const;

 private:
  using Spectrum = std::vector<std::complex<double>>;

  [[nodiscard]] std::size_t index_of(const std::vector<int>& point, const std::vector<int>& offset) const;
  [[nodiscard]] double apply_at(const Stencil& stencil, const Field& u, const std::vector<int>& point) const;
  [[nodiscard]] std::size_t under_coarse_point(std::size_t coarse_index) const;
  [[nodiscard]] Field weighted(Transfer transfer, double scale, Field u) const;
  [[nodiscard]] Spectrum transform(Spectrum values, int sign) const;
  [[nodiscard]] Spectrum spectrum_of(const Field& u) const;
  [[nodiscard]] Field field_of(const Spectrum& spectrum) const;

  int dimension_;
  int points_;
  std::size_t size_ = 1;
};

}  // namespace wicker::fourier
