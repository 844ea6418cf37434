#include "pricing/greeks/grid_sensitivities.hpp"

#include <algorithm>

#include "pde/march/adjoint.hpp"

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The parameters enter only through g, so dV/dp is the mean of dg/dp where the march stops.
class StopMoments final : public pde::StopObserver {
 public:
  explicit StopMoments(const MarchedGrid& marched)
      : sums(marched.model.market.legs()),
        by_loading(MatrixXd::Zero(sums.log_delta.size(), marched.grid.layout.axes)),
        marched_(marched),
        legs_(sums.log_delta.size()),
        now_(VectorXd::Zero(legs_.size())) {}

  void set_time(double time, bool smooth) override {
    close_time();
    marched_.reward.set_time(time, smooth);
    years_ = marched_.model.clock->years_at(time);
  }

  void add(const multigrid::MultiIndex& node, double mass) override {
    const double reward = marched_.reward.differentiate(node, std::span(legs_.data(), legs_.size()));
    sums.timed_value += years_ * mass * reward;
    now_ += mass * legs_;
    for (int k = 0; k < by_loading.cols(); ++k)
      by_loading.col(k) += mass * marched_.reward.position(k, node[k]) * legs_;
    pending_ = true;
  }

  /// Books what depends on the time but not on the node.
  void close_time() {
    if (!pending_) return;
    sums.log_delta += now_;
    sums.timed_delta += years_ * now_;
    for (int k = 0; k < by_loading.cols(); ++k) {
      for (Index i = 0; i < now_.size(); ++i) by_loading(i, k) -= now_[i] * marched_.reward.mean_slope(i, k);
    }
    now_.setZero();
    pending_ = false;
  }

  Sensitivities sums;
  MatrixXd by_loading;  ///< dV/dA_ik, for the axes of the grid.

 private:
  const MarchedGrid& marched_;
  VectorXd legs_;
  VectorXd now_;
  double years_ = 0;
  bool pending_ = false;
};

bool observe(const MarchedGrid& marched, std::optional<int> axis, const pde::MarchOptions& options,
             StopMoments& moments) {
  const bool finished = pde::march_adjoint(marched.model.problem, marched.grid, marched.steps,
                                           marched.march.rule, axis, moments, options);
  moments.close_time();
  return finished;
}

// The symmetric M, given the columns M A_k for the grid's axes k. An entry A_l' M A_k is taken from the
// column of the earlier axis, which is the better resolved. Between directions that no column shows, M is
// left at zero.
MatrixXd symmetric_from_columns(const Factors& factors, std::span<const int> axes, const MatrixXd& columns) {
  MatrixXd half = MatrixXd::Zero(columns.rows(), columns.rows());
  for (Index n = 0; n < columns.cols(); ++n) {
    const int k = axes[n];
    VectorXd known = factors.loadings.leftCols(k + 1).transpose() * columns.col(n);
    known[k] /= 2;
    half += (columns.col(n) - factors.duals.topRows(k + 1).transpose() * known) * factors.duals.row(k);
  }
  return half + half.transpose();
}

/// A_k' (log gamma) A_l for two axes of the grid, from the second derivative of u.
double factor_gamma(const MarchedGrid& marched, const VectorXd& log_delta, int k, int l) {
  const MatrixXd& loadings = marched.model.factors.loadings;
  const std::vector<int>& axes = marched.grid.active;
  return marched.march.hessian[k * axes.size() + l] -
         loadings.col(axes[k]).cwiseProduct(loadings.col(axes[l])).dot(log_delta);
}

// A march from the derivative along an axis gives the derivative of every delta along it. Across the kinks,
// u's own second derivatives are more accurate, and replace that part.
std::optional<MatrixXd> early_exercise_gamma(const MarchedGrid& marched, const VectorXd& log_delta,
                                             const pde::MarchOptions& options) {
  const Factors& factors = marched.model.factors;
  const std::vector<int>& axes = marched.grid.active;
  const int kinked = marched.model.problem.kinked_axes();
  MatrixXd columns = MatrixXd::Zero(log_delta.size(), std::ssize(axes));
  for (int k = 0; k < columns.cols(); ++k) {
    if (kinked < log_delta.size()) {
      StopMoments moments(marched);
      if (!observe(marched, k, options, moments)) return std::nullopt;
      columns.col(k) = moments.sums.log_delta - log_delta.cwiseProduct(factors.loadings.col(axes[k]));
    }
    for (int l = 0; l < kinked && k < kinked; ++l) {
      const double defect =
          factor_gamma(marched, log_delta, k, l) - factors.loadings.col(l).dot(columns.col(k));
      columns.col(k) += defect * factors.duals.row(l).transpose();
    }
  }
  return symmetric_from_columns(factors, axes, columns);
}

// Gamma jumps at the exercise boundary. A grid that stops at once reports the limit from the other side, so
// that the combination stays continuous when only some of its grids stop; there theta is 0, and gamma has
// rank one.
MatrixXd boundary_gamma(const Market& market, double value, const VectorXd& log_delta) {
  const double variance = log_delta.dot(market.covariance_rate(0) * log_delta);
  const double size = variance > 0 ? 2 * carry(market, value, log_delta) / variance : 0;
  return size * log_delta * log_delta.transpose();
}

/// Whether the price depends on today only through the time to maturity.
bool is_stationary(const Model& model) {
  const auto is_flat = [&](const TermStructure& curve) { return bends(curve, model.trade.maturity).empty(); };
  return model.problem.schedule.window == 0.0 && model.market.has_flat_vols() && is_flat(model.market.rate) &&
         std::ranges::all_of(model.market.growths, is_flat);
}

// Stretching the maturity is the same as raising all variances and rates in proportion.
double theta_by_scaling(const MarchedGrid& marched, const Sensitivities& sums, const MatrixXd& by_loading) {
  const Model& model = marched.model;
  const double by_variance =
      by_loading.cwiseProduct(model.factors.loadings(Eigen::all, marched.grid.active)).sum() / 2;
  return (carry(model.market, sums.timed_value, sums.timed_delta) - by_variance) / model.trade.maturity;
}

}  // namespace

std::optional<Sensitivities> grid_sensitivities(const MarchedGrid& marched, const GreekSet& wanted,
                                                const pde::MarchOptions& options) {
  const Model& model = marched.model;
  const pde::March& march = marched.march;
  StopMoments moments(marched);
  if (!observe(marched, std::nullopt, options, moments)) return std::nullopt;
  Sensitivities result = std::move(moments.sums);

  const bool european = !model.problem.stops_early();
  const bool on_nodes = !marched.grid.has_spreading_axis && model.market.has_flat_vols();
  const bool by_scaling =
      model.problem.axes.size() > 1 && model.underlying == Underlying::sum && is_stationary(model);
  const bool theta_from_gamma = wanted.theta && !by_scaling && (european || !on_nodes);
  const bool needs_gamma = wanted.gamma || theta_from_gamma;
  if (wanted.vega || wanted.correlation || (needs_gamma && european)) {
    result.covariance = symmetric_from_columns(model.factors, marched.grid.active, moments.by_loading / 2);
  }
  // The adjoint places a free boundary only to within a cell; u's own slope is of second order.
  for (int k = 0; model.problem.schedule.window && !march.stops_at_once && k < model.problem.kinked_axes();
       ++k) {
    const double defect = march.gradient[k] - model.factors.loadings.col(k).dot(result.log_delta);
    result.log_delta += defect * model.factors.duals.row(k).transpose();
  }
  if (needs_gamma && european) {
    result.log_gamma = 2 * result.covariance;
  } else if (needs_gamma && march.stops_at_once) {
    result.log_gamma = boundary_gamma(model.market, march.value(), result.log_delta);
  } else if (needs_gamma) {
    std::optional<MatrixXd> gamma = early_exercise_gamma(marched, result.log_delta, options);
    if (!gamma) return std::nullopt;
    result.log_gamma = std::move(*gamma);
  }

  if (!wanted.theta || march.stops_at_once) return result;
  if (by_scaling) {
    result.theta = theta_by_scaling(marched, result, moments.by_loading);
    return result;
  }
  result.theta = carry(model.market, march.value(), result.log_delta);
  if (theta_from_gamma) {
    result.theta -= model.market.covariance_rate(0).cwiseProduct(result.log_gamma).sum() / 2;
    return result;
  }
  for (int k = 0; k < marched.grid.layout.axes; ++k) {
    result.theta -= factor_gamma(marched, result.log_delta, k, k) / (2 * model.trade.maturity);
  }
  return result;
}

}  // namespace wicker::pricing
