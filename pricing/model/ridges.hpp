#pragma once

#include <array>
#include <vector>

#include <Eigen/Core>

#include "pde/grid.hpp"
#include "pricing/model/underlying.hpp"

namespace wicker::pricing {

/// The widths over which a grid smooths the ridges of a largest or smallest leg.
class Ridges {
 public:
  static constexpr Eigen::Index max_legs = 16;
  using Buffer = std::array<double, max_legs*(max_legs - 1) / 2>;

  /// The work grows with the pairs of legs, so many legs on few factors keep their ridges sharp.
  [[nodiscard]] static bool fit(Eigen::Index legs) { return legs <= max_legs; }

  Ridges(const Eigen::MatrixXd& loadings, const pde::Grid& grid);

  /// The result points into `buffer`.
  [[nodiscard]] RidgeWidths on_line(const multigrid::MultiIndex& index, Buffer& buffer) const;

 private:
  Eigen::MatrixXd slopes_;                  ///< (A_ik - A_lk)^2: a row per pair, and a column per axis.
  std::vector<std::vector<double>> cells_;  ///< h^2 at each unknown; laid out as a line for axis 0.
};

}  // namespace wicker::pricing
