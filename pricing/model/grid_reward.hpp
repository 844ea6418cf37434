#pragma once

#include <optional>
#include <vector>

#include "multigrid/grid/field.hpp"
#include "pde/grid.hpp"
#include "pricing/model/model.hpp"
#include "pricing/model/ridges.hpp"

namespace wicker::pricing {

/// The discounted payoff, without its floor at zero, on one grid. exp(A_i . x) is a product of one table per
/// axis, so no exponential is taken per node.
///
/// Each leg is divided by its mean on the grid's own nodes, so forwards are exact on frozen and
/// polynomial axes alike. Freezing an axis thus replaces every leg by its expectation over that axis.
class GridReward final : public pde::Reward {
 public:
  GridReward(const Model& model, const pde::Grid& grid);

  void set_time(double time, bool smooth) override;
  void fill(multigrid::LineRange lines, double* out) const override;

  /// g at a node. `legs` receives its derivatives with respect to the logs of the legs.
  double differentiate(const multigrid::MultiIndex& node, std::span<double> legs) const;
  /// The derivative, with respect to a leg's loading on an axis, of the log of the mean that divides the leg.
  [[nodiscard]] double mean_slope(Eigen::Index leg, int axis) const;

  /// Of an unknown along an axis, at the current time.
  [[nodiscard]] double position(int axis, int unknown) const {
    return spreads_[axis] * grid_.axes[axis].positions()[unknown];
  }

 private:
  void tabulate(int axis);
  void line_amounts(const multigrid::MultiIndex& index, std::span<double> amounts) const;

  const Model& model_;
  const pde::Grid& grid_;
  Eigen::MatrixXd loadings_;             ///< On the grid's axes.
  multigrid::Field line_tables_;         ///< exp(A_i0 x), laid out as lines.
  std::vector<Eigen::MatrixXd> tables_;  ///< For the other axes: exp(A_ik x), a row per leg.
  Eigen::MatrixXd means_;                ///< Of the tables under the grid's masses: a column per axis.
  std::vector<double> spreads_;
  std::vector<double> covariance_;  ///< Of the grid's axes up to the current time.
  Eigen::VectorXd amounts_;         ///< The legs at the origin at the current time.
  double strike_ = 0;
  std::optional<Ridges> ridges_;
  bool smooth_ = false;
};

}  // namespace wicker::pricing
