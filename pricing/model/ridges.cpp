#include "pricing/model/ridges.hpp"

#include <algorithm>

#include "pde/march/smooth_ramp.hpp"

namespace wicker::pricing {

Ridges::Ridges(const Eigen::MatrixXd& loadings, const pde::Grid& grid)
    : slopes_(loadings.rows() * (loadings.rows() - 1) / 2, loadings.cols()) {
  for (Eigen::Index i = 1, pair = 0; i < loadings.rows(); ++i) {
    for (Eigen::Index l = 0; l < i; ++l)
      slopes_.row(pair++) = (loadings.row(i) - loadings.row(l)).cwiseAbs2();
  }
  for (int k = 0; k < grid.layout.axes; ++k) {
    const std::vector<double>& nodes = grid.axes[k].nodes;
    cells_.emplace_back(k == 0 ? grid.layout.line_length() : grid.layout.sizes[k]);
    for (int j = 0; j < grid.layout.sizes[k]; ++j) {
      const double cell = (nodes[j + 2] - nodes[j]) / 2;
      cells_[k][k == 0 ? grid.layout.slot(j) : j] =
          pde::squared_smoothing_width(grid.layout.axes) * cell * cell;
    }
  }
}

RidgeWidths Ridges::on_line(const multigrid::MultiIndex& index, Buffer& buffer) const {
  std::fill_n(buffer.begin(), slopes_.rows(), 0);
  for (Eigen::Index k = 1; k < slopes_.cols(); ++k) {
    const double cell = cells_[k][index[k]];
    for (Eigen::Index pair = 0; pair < slopes_.rows(); ++pair) buffer[pair] += slopes_(pair, k) * cell;
  }
  return {buffer.data(), slopes_.data(), cells_[0].data()};
}

}  // namespace wicker::pricing
