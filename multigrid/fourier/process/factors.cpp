#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <stdexcept>

#include <fmt/format.h>
#include <Eigen/Eigenvalues>

#include "multigrid/fourier/process/node.hpp"
#include "multigrid/fourier/process/stencil.hpp"

namespace wicker::fourier {
namespace {

double largest_eigenvalue(const SymbolMatrix& matrix) {
  // Symbols are often of low rank, and the QR iteration cannot deflate a block of pure round-off. A shift
  // by the matrix's own size gives it a scale.
  const double shift = matrix.cwiseAbs().maxCoeff();
  if (shift == 0) return 0;
  const Eigen::ComplexSchur<SymbolMatrix> schur(
      SymbolMatrix(matrix / shift + SymbolMatrix::Identity(matrix.rows(), matrix.cols())), false);
  if (schur.info() != Eigen::Success)
    throw std::runtime_error("the eigenvalues of a Fourier symbol did not converge");
  return shift * (schur.matrixT().diagonal().array() - 1).abs().maxCoeff();
}

double largest_singular_value(const SymbolMatrix& matrix) {
  return std::sqrt(largest_eigenvalue(matrix.adjoint().lazyProduct(matrix)));
}

/// The lattice 2 pi k / samples, less the frequencies whose symbols repeat an earlier one's: its harmonics
/// (Livne and Brandt, lemma 2) and, as stencils are real, their negatives.
std::vector<Frequency> distinct_frequencies(const Harmonics& harmonics, int samples) {
  const auto axes = static_cast<std::size_t>(harmonics.dimension());
  std::vector<Harmonics::Shift> on_lattice = harmonics.on_grid(1);
  std::erase_if(on_lattice, [&](const Harmonics::Shift& shift) {
    return std::ranges::any_of(shift, [&](int step) { return step * samples % harmonics.period() != 0; });
  });

  std::vector<Frequency> frequencies;
  std::vector<bool> covered(static_cast<std::size_t>(std::lround(std::pow(samples, axes))));
  for (std::size_t index = 0; index < covered.size(); ++index) {
    if (covered[index]) continue;
    std::vector<int> k;
    for (auto rest = static_cast<int>(index); k.size() < axes; rest /= samples) k.push_back(rest % samples);
    for (const Harmonics::Shift& shift : on_lattice) {
      for (const int sign : {1, -1}) {
        int image = 0;
        for (std::size_t i = axes; i-- > 0;) {
          image =
              image * samples + (samples + sign * k[i] + shift[i] * samples / harmonics.period()) % samples;
        }
        covered[static_cast<std::size_t>(image)] = true;
      }
    }
    Frequency& theta = frequencies.emplace_back();
    for (const int step : k) theta.push_back(2 * std::numbers::pi * step / samples);
  }
  return frequencies;
}

double supremum(const Process& process, int samples, double (*measure)(const SymbolMatrix&)) {
  const Harmonics& harmonics = process.node().harmonics;
  const bool automatic = samples == 0;
  if (automatic) samples = default_samples(process.dimension());
  check_range("samples", samples, 4, 65536);
  if (samples % 4 != 0) throw InputError("samples", "must be a multiple of 4, so that pi / 2 is among them");
  const double modes = static_cast<double>(harmonics.on_grid(1).size());
  if (std::pow(samples, process.dimension()) * std::max(modes * modes, 256.0) > 0x1p30) {
    throw InputError("samples", fmt::format("{}^{} frequencies with {} coupled modes are too many", samples,
                                            process.dimension(), modes));
  }

  double largest = -1;
  const auto measured = [&](const Frequency& theta) {
    const SymbolMatrix symbol = process.node().symbol(theta, harmonics);
    if (!symbol.allFinite()) return false;
    if (symbol.cwiseAbs().maxCoeff() > 1e150) throw InputError("process", "diverges too fast to measure");
    largest = std::max(largest, measure(symbol));
    return true;
  };
  for (const Frequency& theta : distinct_frequencies(harmonics, samples)) {
    if (measured(theta) || !automatic) continue;
    // A supremum is often a limit at a singular frequency: approach along each axis, and some diagonals.
    constexpr double distance = 0.01;
    Frequency diagonal = theta;
    for (std::size_t axis = 0; axis < theta.size(); ++axis) {
      Frequency beside = theta;
      beside[axis] += distance;
      diagonal[axis] += distance;
      measured(beside);
      measured(diagonal);
    }
  }
  if (largest < 0) throw InputError("process", "its symbol is singular at every frequency");
  return largest;
}

double per_sweep(double (*factor)(const Process&, int), const Process& sweep, int sweeps, int samples) {
  check_range("sweeps", sweeps, 1, most_sweeps);
  return std::pow(factor(high_pass(sweep.dimension()) * power(sweep, sweeps), samples), 1.0 / sweeps);
}

}  // namespace

double convergence_factor(const Process& process, int samples) {
  check_square(process);
  return supremum(process, samples, largest_eigenvalue);
}

double l2_convergence_factor(const Process& process, int samples) {
  return supremum(process, samples, largest_singular_value);
}

double smoothing_factor(const Process& sweep, int sweeps, int samples) {
  return per_sweep(convergence_factor, sweep, sweeps, samples);
}

double l2_smoothing_factor(const Process& sweep, int sweeps, int samples) {
  return per_sweep(l2_convergence_factor, sweep, sweeps, samples);
}

}  // namespace wicker::fourier
