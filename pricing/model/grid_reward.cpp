#include "pricing/model/grid_reward.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "pricing/trade/limits.hpp"

namespace wicker::pricing {

GridReward::GridReward(const Model& model, const pde::Grid& grid)
    : model_(model),
      grid_(grid),
      loadings_(model.factors.loadings(Eigen::all, grid.active)),
      line_tables_((loadings_.rows() + 1) * grid.layout.line_length()),
      tables_(grid.axes.size()),
      means_(loadings_.rows(), grid.layout.axes),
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
  }
}

void GridReward::tabulate(int axis) {
  Eigen::MatrixXd& table = tables_[axis];
  const std::vector<double>& masses = grid_.masses[axis];
  const int middle = grid_.origin[axis];
  for (Eigen::Index i = 0; i < table.rows(); ++i) {
    table(i, middle) = 1;
    double mean = masses[middle];
    for (int j = 0; j < middle; ++j) {
      const double factor = std::exp(loadings_(i, axis) * position(axis, j));
      table(i, j) = factor;
      table(i, 2 * middle - j) = 1 / factor;
      mean += masses[j] * (factor + 1 / factor);
    }
    means_(i, axis) = mean;
  }
}

void GridReward::set_time(double time, bool smooth) {
  smooth_ = smooth && ridges_;
  const int axes = grid_.layout.axes;
  model_.problem.covariance_at(grid_.active, time, covariance_);
  for (int k = 1; k < axes; ++k) {
    if (!grid_.spreads(k)) continue;
    spreads_[k] = std::sqrt(std::max(covariance_[k * axes + k], 0.0));
    tabulate(k);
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
      if (grid_.spreads(k)) {
        mean *= means_(i, k);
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
  if (!grid_.spreads(axis)) return loadings_(leg, axis) * covariance_[axis * grid_.layout.axes + axis];
  double sum = 0;
  for (int j = 0; j < grid_.layout.sizes[axis]; ++j)
    sum += grid_.masses[axis][j] * position(axis, j) * tables_[axis](leg, j);
  return sum / means_(leg, axis);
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
