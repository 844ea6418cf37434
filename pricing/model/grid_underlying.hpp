#pragma once

#include <vector>

#include "pde/grid.hpp"
#include "pde/observable.hpp"
#include "pricing/model/model.hpp"

namespace wicker::pricing {

/// U on one grid. Its sheets are the legs. exp(A_i . x) is a product of one table per axis, so without a
/// smile no exponential is taken per node.
///
/// Each such leg is divided by its mean on the grid's own nodes, so forwards are exact on frozen and
/// polynomial axes alike. Freezing an axis thus replaces every leg by its expectation over that axis.
class GridUnderlying final : public pde::Observable {
 public:
  /// Room for one line of some legs.
  struct LineBuffer {
    std::vector<double> amounts;
    std::vector<double> tables;
  };

  GridUnderlying(const Model& model, const pde::Grid& grid);

  void set_view(const pde::View& view) override;
  [[nodiscard]] double unit() const override { return unit_; }
  void fill(const pde::Reading& reading, multigrid::LineRange lines, double* out) const override;
  void set_drift(const pde::View& view, double from, double to) override;
  void fill_drift(multigrid::LineRange lines, std::span<multigrid::Field> out) const override;

  /// A sheet on the line through a node. It points into `buffer`.
  [[nodiscard]] LegLine line(int sheet, const multigrid::MultiIndex& index, LineBuffer& buffer) const;
  /// Of the current view, in years.
  [[nodiscard]] pde::Moment moment() const { return moment_; }
  [[nodiscard]] double paid_at() const { return paid_at_; }
  /// The x of axis 0, laid out as a line, and of an unknown on any axis.
  [[nodiscard]] const double* line_positions() const { return positions_.data(); }
  [[nodiscard]] double position(int axis, int unknown) const {
    return scales_[axis] * grid_.axes[axis].positions()[unknown];
  }
  /// The derivative of the logarithm of a leg by its loading on an axis, less the node's position.
  [[nodiscard]] double loading_slope(Eigen::Index leg, int axis) const;

 private:
  /// A leg that has a smile, at the current time.
  struct SmileLeg {
    Eigen::Index leg;
    TermStructure quanto_drift;
    std::shared_ptr<const LampertiTable> table{};
    double start = 0;  ///< Its y at the origin.
    double pace = 0;   ///< Its variance per unit of time, over the step of the drift.
  };

  void place_nodes(std::span<const double> scales);
  void tabulate(int axis);
  void set_smiles(double years);
  /// How far the view's displacement moves the logarithm of a leg.
  [[nodiscard]] double displacement(Eigen::Index leg) const;
  [[nodiscard]] SmileLine smile_line(const SmileLeg& smile, const multigrid::MultiIndex& index) const;

  const Model& model_;
  const pde::Grid& grid_;
  Eigen::MatrixXd loadings_;  ///< On the grid's axes.
  std::vector<double> scales_;
  multigrid::Field positions_;
  multigrid::Field ones_;
  multigrid::Field line_tables_;         ///< exp(A_i0 x), laid out as lines.
  std::vector<Eigen::MatrixXd> tables_;  ///< For the other axes: exp(A_ik x), a row per leg.
  Eigen::MatrixXd means_;                ///< Of the tables under the grid's masses: a column per axis.
  std::vector<double> covariance_;       ///< Of the grid's axes up to the current time.
  std::vector<SmileLeg> smiles_;
  LegParts parts_;  ///< With the forwards turned into the random parts at the origin.
  pde::Moment moment_;
  double paid_at_ = 0;
  double unit_ = 1;
  double displacement_ = 0;
};

}  // namespace wicker::pricing
