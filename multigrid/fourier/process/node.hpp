#pragma once

#include <functional>

#include <Eigen/Core>
#include <wicker/fourier.hpp>

#include "multigrid/fourier/process/harmonics.hpp"

namespace wicker::fourier {

using SymbolMatrix = Eigen::MatrixXcd;

struct Process::Node {
  Harmonics harmonics;
  int row_spacing;     ///< Of the grid of the result.
  int column_spacing;  ///< Of the grid of the argument.
  /// The symbol at theta in the basis of any group that contains `harmonics`, so that the parts of an
  /// expression share one basis (Livne and Brandt, eq. 17). Not finite where it is singular.
  std::function<SymbolMatrix(const Frequency& theta, const Harmonics& basis)> symbol;
};

/// The process that multiplies each mode by a function of its frequency on the grid of a spacing.
[[nodiscard]] Process multiplier(int dimension, int spacing,
                                 std::function<std::complex<double>(const Frequency&)> eigenvalue);

/// The process whose symbol is a function of another's.
[[nodiscard]] Process mapped(const Process& process, std::function<SymbolMatrix(SymbolMatrix)> function);

/// Throws unless the process maps a grid to itself.
void check_square(const Process& process);

}  // namespace wicker::fourier
