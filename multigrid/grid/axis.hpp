#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace wicker::multigrid {

/// How an axis ends, which also decides which of its nodes are unknowns.
enum class Ends {
  dirichlet,   ///< The end nodes are data; the rest are unknowns.
  linear,      ///< As dirichlet, but the second derivative vanishes at the outermost unknowns.
  polynomial,  ///< All nodes are unknowns, and every row differentiates the one polynomial through them.
};

/// One term, -coefficient d2/dx2, of a Kronecker sum.
struct Axis {
  std::vector<double> nodes;  ///< Increasing; one more than there are cells.
  double coefficient = 1;
  int order = 2;
  Ends ends = Ends::dirichlet;
  /// Turns the lower or upper Dirichlet end into a Neumann end: an unknown, about which the grid is mirrored.
  std::array<bool, 2> mirrored{};

  [[nodiscard]] int cells() const { return static_cast<int>(nodes.size()) - 1; }
  /// The node of unknown 0.
  [[nodiscard]] int first_node() const { return ends == Ends::polynomial || mirrored[0] ? 0 : 1; }
  [[nodiscard]] int last_node() const {
    return ends == Ends::polynomial || mirrored[1] ? cells() : cells() - 1;
  }
  [[nodiscard]] int unknowns() const { return last_node() - first_node() + 1; }
  /// The positions of the unknowns.
  [[nodiscard]] std::span<const double> positions() const {
    return std::span(nodes).subspan(first_node(), unknowns());
  }
  /// coefficient / h^2 where the cells are smallest.
  [[nodiscard]] double strength() const;
  [[nodiscard]] bool can_coarsen(int factor) const;
  /// Keeps every factor-th node.
  [[nodiscard]] Axis coarsened(int factor, int coarse_order) const;
  /// For a uniform axis of any size: half the cells, rounded up, so the nodes need not be nested. Between two
  /// mirrors, one cell is followed by one node.
  [[nodiscard]] Axis halved(int coarse_order) const;
};

[[nodiscard]] Axis uniform_axis(int cells, int order, double length = 1);

/// A square matrix with `reach` diagonals on either side of the main one.
class BandMatrix {
 public:
  BandMatrix(int size, int reach)
      : size_(size), reach_(reach), entries_(static_cast<std::size_t>(size) * (2 * reach + 1)) {}

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int reach() const { return reach_; }
  /// The entry in column row + offset; 0 where that column does not exist.
  [[nodiscard]] double operator()(int row, int offset) const { return entries_[index(row, offset)]; }
  [[nodiscard]] double& operator()(int row, int offset) { return entries_[index(row, offset)]; }
  [[nodiscard]] BandMatrix transposed() const;

 private:
  [[nodiscard]] std::size_t index(int row, int offset) const {
    return static_cast<std::size_t>(row) * (2 * reach_ + 1) + reach_ + offset;
  }

  int size_;
  int reach_;
  std::vector<double> entries_;
};

/// The first or second derivative on the axis's unknowns, without its coefficient. Beside an end the short
/// stencil replaces the long one.
[[nodiscard]] BandMatrix derivative_matrix(const Axis& axis, int derivative);

/// The weights that give a first or second derivative, at nodes[at], of the polynomial through `nodes`.
void derivative_weights(std::span<const double> nodes, std::size_t at, int derivative,
                        std::span<double> weights);

}  // namespace wicker::multigrid
