#pragma once

#include <complex>
#include <span>
#include <string_view>

#include <wicker/fourier.hpp>

namespace wicker::fourier {

/// Powers of a symbol stay within the range of a double up to here.
inline constexpr int most_sweeps = 100;

/// Frequencies per axis, when the caller leaves the choice open.
constexpr int default_samples(int dimension) {
  if (dimension <= 4) return dimension == 1 ? 1024 : 256 >> dimension;
  return dimension == 5 ? 8 : 4;
}

/// Throws unless least <= value <= most.
void check_range(std::string_view field, int value, int least, int most);

/// The dimension of a stencil. Throws if it is empty, ragged or not finite.
int checked_dimension(const Stencil& stencil);

[[nodiscard]] Stencil scaled(Stencil stencil, double factor);

/// The eigenvalue of exp(i theta . x). A sum that cancels to round-off is exactly 0.
[[nodiscard]] std::complex<double> stencil_symbol(const Stencil& stencil, std::span<const double> theta);

/// The weights of a one-dimensional restriction at the offsets 0, +-1, +-2, ... Interpolation has twice
/// these.
[[nodiscard]] std::span<const double> restriction_weights(Transfer transfer);

}  // namespace wicker::fourier
