#include "pricing/model/grid_reward.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "pricing/trade/limits.hpp"

namespace wicker::pricing {
namespace {

// Column p is the origin's row of (D/2)^p / p!. The series of exp(t D/2) ends, as D lowers a polynomial's
// degree.
Eigen::MatrixXd heat_flow_series(const multigrid::Axis& axis) {
  const multigrid::BandMatrix second = multigrid::derivative_matrix(axis, 2);
  const int size = second.size();
  Eigen::MatrixXd series = Eigen::MatrixXd::Zero(size, size / 2 + 1);
  series(size / 2, 0) = 1;
  for (int p = 1; p < series.cols(); ++p) {
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) series(j, p) += series(i, p - 1) * second(i, j - i) / (2 * p);
    }
  }
  return series;
}

}  // namespace

GridReward::GridReward(const Model& model, const pde::Grid& grid)
    : model_(model),
      grid_(grid),
      loadings_(model.factors.loadings(Eigen::all, grid.active)),
      line_tables_((loadings_.rows() + 1) * grid.layout.line_length()),
      tables_(grid.axes.size()),
      flows_(grid.axes.size()),
      weights_(grid.axes.size()),
      spreads_(grid.axes.size(), 1),
      covariance_(grid.axes.size() * grid.axes.size()),
      amounts_(loadings_.rows()) {
  const multigrid::Layout& layout = grid.layout;
  if (model.underlying != Underlying::sum && Ridges::fit(loadings_.rows())) ridges_.emplace(loadings_, grid);
  const std::span<const double> line = grid.axes[0].positions();
  for (Eigen::Index i = 0; i <= loadings_.rows(); ++i) {
    double* table = line_tables_.data() + i * layout.line_length();
    for (int j = 0; j <= grid.origin[0]; ++j) {
      const double factor = i < loadings_.rows() ? std::exp(loadings_(i, 0) * line[j]) : 1;
      table[layout.slot(j)] = factor;
      table[layout.slot(layout.sizes[0] - 1 - j)] = 1 / factor;  // The axis is symmetric.
    }
  }
  for (int k = 1; k < layout.axes; ++k) {
    tables_[k].resize(loadings_.rows(), layout.sizes[k]);
    tabulate(k);
    if (grid.axes[k].ends != multigrid::Ends::polynomial) continue;
    flows_[k] = heat_flow_series(grid.axes[k]);
    weights_[k].resize(layout.sizes[k]);
  }
}

void GridReward::tabulate(int axis) {
  Eigen::MatrixXd& table = tables_[axis];
  table.col(grid_.origin[axis]).setOnes();
  for (int j = 0; j < grid_.origin[axis]; ++j) {
    const double x = position(axis, j);
    for (Eigen::Index i = 0; i < table.rows(); ++i) {
      table(i, j) = std::exp(loadings_(i, axis) * x);
      table(i, table.cols() - 1 - j) = 1 / table(i, j);
    }
  }
}

void GridReward::set_time(double time, bool smooth) {
  smooth_ = smooth && ridges_;
  const int axes = grid_.layout.axes;
  model_.problem.covariance_at(grid_.active, time, covariance_);
  for (int k = 1; k < axes; ++k) {
    if (!normalises(k)) continue;
    const double variance = covariance_[k * axes + k];
    if (grid_.spreads) {
      spreads_[k] = grid_.spread(k, variance);
      tabulate(k);
    }
    if (time == 1) {
      weights_[k] = Eigen::Map<const Eigen::VectorXd>(grid_.masses[k].data(), weights_[k].size());
      continue;
    }
    weights_[k].setZero();
    for (Eigen::Index p = flows_[k].cols() - 1; p >= 0; --p) {
      weights_[k] = variance / (spreads_[k] * spreads_[k]) * weights_[k] + flows_[k].col(p);
    }
  }

  const Market& market = model_.market;
  const double years = model_.clock->years_at(time);
  const double discounting = market.rate.total(years);
  strike_ = model_.trade.strike * std::exp(-discounting);
  for (Eigen::Index i = 0; i < amounts_.size(); ++i) {
    double variance = 0;
    double mean = 1;
    for (int k = 0; k < axes; ++k) {
      const double loading = loadings_(i, k);
      if (normalises(k)) {
        mean *= std::max(tables_[k].row(i).dot(weights_[k]), 1.0);
      } else {
        variance += loading * loading * covariance_[k * axes + k];
      }
      for (int l = 0; l < k; ++l) variance += 2 * loading * loadings_(i, l) * covariance_[k * axes + l];
    }
    amounts_[i] =
        market.amounts[i] * std::exp(market.growths[i].total(years) - discounting - variance / 2) / mean;
  }
}

double GridReward::mean_slope(Eigen::Index leg, int axis) const {
  if (!normalises(axis)) return loadings_(leg, axis) * covariance_[axis * grid_.layout.axes + axis];
  const Eigen::Map<const Eigen::RowVectorXd> x(grid_.axes[axis].positions().data(), weights_[axis].size());
  const double mean = tables_[axis].row(leg).dot(weights_[axis]);
  return mean > 1 - 1e-9 ? spreads_[axis] * tables_[axis].row(leg).cwiseProduct(x).dot(weights_[axis]) / mean
                         : 0;
}

void GridReward::line_amounts(const multigrid::MultiIndex& index, std::span<double> amounts) const {
  std::ranges::copy(amounts_, amounts.begin());
  for (int k = 1; k < grid_.layout.axes; ++k) {
    const double* factors = tables_[k].col(index[k]).data();
    for (std::size_t i = 0; i < amounts.size(); ++i) amounts[i] *= factors[i];
  }
}

void GridReward::fill(multigrid::LineRange lines, double* out) const {
  const multigrid::Layout& layout = grid_.layout;
  std::array<double, max_assets> buffer;
  const std::span amounts(buffer.data(), amounts_.size());
  Ridges::Buffer ridge_buffer;
  LegLine legs{model_.underlying, amounts, line_tables_.data(), layout.line_length(), model_.sign, strike_};
  multigrid::MultiIndex index = layout.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
    line_amounts(index, amounts);
    if (smooth_) legs.widths = ridges_->on_line(index, ridge_buffer);
    evaluate_line(legs, out + line * layout.line_length());
  }
}

double GridReward::differentiate(const multigrid::MultiIndex& node, std::span<double> legs) const {
  const multigrid::Layout& layout = grid_.layout;
  line_amounts(node, legs);
  const double* table = line_tables_.data() + layout.slot(node[0]);
  for (std::size_t i = 0; i < legs.size(); ++i, table += layout.line_length()) legs[i] *= *table;
  Ridges::Buffer ridge_buffer;
  RidgeWidths widths;
  if (smooth_) {
    widths = ridges_->on_line(node, ridge_buffer);
    widths.cells += layout.slot(node[0]);
  }
  const double value = combine_and_differentiate(model_.underlying, legs, widths);
  for (double& leg : legs) leg *= model_.sign;
  return model_.sign * (value - strike_);
}

}  // namespace wicker::pricing
