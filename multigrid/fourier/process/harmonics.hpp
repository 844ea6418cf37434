#pragma once

#include <cstddef>
#include <vector>

namespace wicker::fourier {

using Frequency = std::vector<double>;

/// The frequency shifts that a process can cause: a subgroup of (2 pi / period) Z^d, modulo 2 pi. Keeping the
/// subgroup, not all period^d harmonics, leaves a red-black symbol 2 x 2 in any dimension.
class Harmonics {
 public:
  using Shift = std::vector<int>;  ///< In units of 2 pi / period.

  /// The group that some shifts generate. Throws if its symbols would be too large to work with.
  Harmonics(int dimension, int period, const std::vector<Shift>& generators);

  /// The harmonics of a sum or a product; the period is the least common multiple.
  [[nodiscard]] Harmonics joined(const Harmonics& other) const;

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] int period() const { return period_; }

  /// The shifts that differ on the grid of a spacing, in increasing order: the basis of symbols on that grid.
  [[nodiscard]] std::vector<Shift> on_grid(int spacing) const;
  /// What a shift aliases to on the grid of a spacing.
  [[nodiscard]] Shift alias(Shift shift, int spacing) const;
  /// scale x (theta + shift).
  [[nodiscard]] Frequency shifted(Frequency theta, const Shift& shift, int scale = 1) const;

 private:
  int dimension_;
  int period_;
  std::vector<Shift> shifts_;
};

}  // namespace wicker::fourier
