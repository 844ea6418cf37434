#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include <fmt/format.h>
#include <Eigen/LU>

#include "multigrid/fourier/process/node.hpp"
#include "multigrid/fourier/process/stencil.hpp"

namespace wicker::fourier {
namespace {

void check_same_grid(int first, int second) {
  if (first != second) {
    throw InputError("process",
                     fmt::format("mixes the grids of spacing {} and {} without a transfer", first, second));
  }
}

Process combined(const Process& left, const Process& right,
                 SymbolMatrix (*operation)(const SymbolMatrix&, const SymbolMatrix&)) {
  return Process(
      Process::Node{left.node().harmonics.joined(right.node().harmonics), left.node().row_spacing,
                    right.node().column_spacing, [=](const Frequency& theta, const Harmonics& basis) {
                      return operation(left.node().symbol(theta, basis), right.node().symbol(theta, basis));
                    }});
}

SymbolMatrix matrix_product(const SymbolMatrix& left, const SymbolMatrix& right) { return left * right; }

std::vector<Frequency> frequencies_on(const Harmonics& basis, const Frequency& theta, int spacing) {
  std::vector<Frequency> frequencies;
  for (const Harmonics::Shift& shift : basis.on_grid(spacing)) {
    frequencies.push_back(basis.shifted(theta, shift));
    for (double& angle : frequencies.back()) angle = std::remainder(angle, 2 * std::numbers::pi);
  }
  return frequencies;
}

}  // namespace

Process::Process(Node node) : node_(std::make_shared<const Node>(std::move(node))) {}

Process::Process(const Stencil& stencil, int spacing)
    : Process(multiplier(checked_dimension(stencil), spacing,
                         [stencil](const Frequency& theta) { return stencil_symbol(stencil, theta); })) {}

int Process::dimension() const { return node_->harmonics.dimension(); }

int Process::period() const { return node_->harmonics.period(); }

Symbol Process::symbol(const std::vector<double>& theta) const {
  if (std::ssize(theta) != dimension() ||
      !std::ranges::all_of(theta, [](double x) { return std::isfinite(x); })) {
    throw InputError("theta", fmt::format("needs {} finite angles, one per axis", dimension()));
  }
  const SymbolMatrix matrix = node_->symbol(theta, node_->harmonics);
  if (!matrix.allFinite()) throw InputError("theta", "the symbol is singular at this frequency");
  Symbol result{frequencies_on(node_->harmonics, theta, node_->row_spacing),
                frequencies_on(node_->harmonics, theta, node_->column_spacing)};
  for (const auto& row : matrix.rowwise()) result.entries.emplace_back(row.begin(), row.end());
  return result;
}

Process multiplier(int dimension, int spacing,
                   std::function<std::complex<double>(const Frequency&)> eigenvalue) {
  check_range("dimension", dimension, 1, 12);
  check_range("spacing", spacing, 1, 128);
  const auto symbol = [spacing, eigenvalue = std::move(eigenvalue)](const Frequency& theta,
                                                                    const Harmonics& basis) {
    const std::vector<Harmonics::Shift> shifts = basis.on_grid(spacing);
    SymbolMatrix matrix = SymbolMatrix::Zero(std::ssize(shifts), std::ssize(shifts));
    std::ranges::transform(shifts, matrix.diagonal().begin(), [&](const Harmonics::Shift& shift) {
      return eigenvalue(basis.shifted(theta, shift, spacing));
    });
    return matrix;
  };
  return Process(Process::Node{Harmonics(dimension, spacing, {}), spacing, spacing, symbol});
}

Process mapped(const Process& process, std::function<SymbolMatrix(SymbolMatrix)> function) {
  Process::Node node = process.node();
  node.symbol = [process, function = std::move(function)](const Frequency& theta, const Harmonics& basis) {
    return function(process.node().symbol(theta, basis));
  };
  return Process(std::move(node));
}

void check_square(const Process& process) {
  check_same_grid(process.node().row_spacing, process.node().column_spacing);
}

Process operator+(const Process& left, const Process& right) {
  check_same_grid(left.node().row_spacing, right.node().row_spacing);
  check_same_grid(left.node().column_spacing, right.node().column_spacing);
  return combined(left, right,
                  [](const SymbolMatrix& a, const SymbolMatrix& b) { return SymbolMatrix(a + b); });
}

Process operator-(const Process& left, const Process& right) { return left + -1.0 * right; }

Process operator*(const Process& left, const Process& right) {
  check_same_grid(left.node().column_spacing, right.node().row_spacing);
  return combined(left, right, matrix_product);
}

Process operator*(double scale, const Process& process) {
  return mapped(process, [scale](SymbolMatrix matrix) {
    matrix *= scale;
    return matrix;
  });
}

Process power(const Process& process, int exponent) {
  check_square(process);
  if (exponent < 0) throw InputError("exponent", fmt::format("must not be negative, not {}", exponent));
  return mapped(process, [exponent](SymbolMatrix square) {
    SymbolMatrix result = SymbolMatrix::Identity(square.rows(), square.cols());
    for (int rest = exponent; rest > 0; rest /= 2) {
      if (rest % 2 == 1) result = matrix_product(result, square);
      if (rest > 1) square = matrix_product(square, square);
    }
    return result;
  });
}

Process inverse(const Process& process) {
  check_square(process);
  return mapped(process, [](SymbolMatrix matrix) {
    const Eigen::FullPivLU<SymbolMatrix> lu(matrix);
    if (lu.isInvertible()) return SymbolMatrix(lu.inverse());
    matrix.fill(std::numeric_limits<double>::quiet_NaN());
    return matrix;
  });
}

}  // namespace wicker::fourier
