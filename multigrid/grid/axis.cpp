#include "multigrid/grid/axis.hpp"

#include <algorithm>
#include <cstdlib>

namespace wicker::multigrid {

double Axis::strength() const {
  if (cells() == 0) return 0;
  double h = nodes.back() - nodes.front();
  for (std::size_t i = 1; i < nodes.size(); ++i) h = std::min(h, nodes[i] - nodes[i - 1]);
  return coefficient / (h * h);
}

bool Axis::can_coarsen(int factor) const {
  return ends != Ends::polynomial && cells() % factor == 0 && cells() >= 2 * factor;
}

Axis Axis::coarsened(int factor, int coarse_order) const {
  // The smoother solves a linear end's own row, so to a correction that end is a Dirichlet one.
  Axis coarse{std::vector<double>(cells() / factor + 1), coefficient, coarse_order, Ends::dirichlet,
              mirrored};
  for (std::size_t i = 0; i < coarse.nodes.size(); ++i) coarse.nodes[i] = nodes[i * factor];
  return coarse;
}

Axis Axis::halved(int coarse_order) const {
  if (cells() == 1) return {{nodes.front()}, coefficient, coarse_order, ends, mirrored};
  return {uniform_axis((cells() + 1) / 2, coarse_order, nodes.back()).nodes, coefficient, coarse_order, ends,
          mirrored};
}

Axis uniform_axis(int cells, int order, double length) {
  Axis axis{std::vector<double>(cells + 1), 1, order, Ends::dirichlet};
  for (int i = 0; i <= cells; ++i) axis.nodes[i] = length * i / cells;
  return axis;
}

BandMatrix BandMatrix::transposed() const {
  BandMatrix result(size_, reach_);
  for (int row = 0; row < size_; ++row) {
    for (int column = std::max(0, row - reach_); column <= std::min(size_ - 1, row + reach_); ++column) {
      result(column, row - column) = (*this)(row, column - row);
    }
  }
  return result;
}

// Lagrange's polynomial l_j has l_j' = prod_{m != j, at} (x - x_m) / prod_{m != j} (x_j - x_m) at x = x_at,
// and l_j'' = 2 l_j' sum_{m != j, at} 1 / (x - x_m). Each row sums to zero.
void derivative_weights(std::span<const double> nodes, std::size_t at, int derivative,
                        std::span<double> weights) {
  double product = 1;
  double reciprocals = 0;
  for (std::size_t m = 0; m < nodes.size(); ++m) {
    if (m == at) continue;
    weights[m] = 1 / (nodes[at] - nodes[m]);
    product *= nodes[at] - nodes[m];
    reciprocals += weights[m];
  }
  weights[at] = 0;
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    if (j == at) continue;
    double denominator = 1;
    for (std::size_t m = 0; m < nodes.size(); ++m) denominator *= m == j ? 1 : nodes[j] - nodes[m];
    const double slope = product * weights[j] / denominator;
    weights[j] = derivative == 1 ? slope : 2 * slope * (reciprocals - weights[j]);
    weights[at] -= weights[j];
  }
}

namespace {

/// Extends the axis by its mirror images, and folds their columns back.
BandMatrix mirrored_derivative_matrix(const Axis& axis, int derivative) {
  const int cells = axis.cells();
  BandMatrix matrix(axis.unknowns(), axis.order / 2);
  if (cells == 0) return matrix;
  const int below = axis.mirrored[0] ? std::min(cells, matrix.reach()) : 0;
  const int above = axis.mirrored[1] ? std::min(cells, matrix.reach()) : 0;
  std::vector<double> nodes = axis.nodes;
  for (int i = 1; i <= below; ++i) nodes.insert(nodes.begin(), 2 * axis.nodes.front() - axis.nodes[i]);
  for (int i = 1; i <= above; ++i) nodes.push_back(2 * axis.nodes.back() - axis.nodes[cells - i]);
  std::vector<double> weights(2 * matrix.reach() + 1);
  for (int node = axis.first_node(); node <= axis.last_node(); ++node) {
    const int reach = std::min({matrix.reach(), node + below, cells + above - node});
    derivative_weights(std::span(nodes).subspan(below + node - reach, 2 * reach + 1), reach, derivative,
                       weights);
    for (int offset = -reach; offset <= reach; ++offset) {
      const int image = cells - std::abs(cells - std::abs(node + offset));
      if (image < axis.first_node() || image > axis.last_node()) continue;
      matrix(node - axis.first_node(), image - node) += weights[reach + offset];
    }
  }
  return matrix;
}

}  // namespace

BandMatrix derivative_matrix(const Axis& axis, int derivative) {
  if (axis.mirrored[0] || axis.mirrored[1]) return mirrored_derivative_matrix(axis, derivative);
  const int size = axis.unknowns();
  const int first = axis.first_node();
  const bool dense = axis.ends == Ends::polynomial;
  const int margin = axis.ends == Ends::linear ? 1 : 0;  // Nodes at each end that no stencil touches.
  BandMatrix matrix(size, dense ? size - 1 : axis.order / 2);
  std::vector<double> weights(2 * matrix.reach() + 1);
  for (int row = 0; row < size; ++row) {
    const int node = row + first;
    const int reach = std::min({matrix.reach(), node - margin, axis.cells() - margin - node});
    const int low = dense ? 0 : node - reach;
    const int count = dense ? size : 2 * reach + 1;
    derivative_weights(std::span(axis.nodes).subspan(low, count), node - low, derivative, weights);
    for (int j = 0; j < count; ++j) {
      const int column = low + j - first;
      if (column >= 0 && column < size) matrix(row, column - row) = weights[j];
    }
  }
  return matrix;
}

}  // namespace wicker::multigrid
