#include "pricing/greeks/grid_sensitivities.hpp"

#include <algorithm>

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The parameters enter only through U and the unit of cash, so the chain rule from those gives every Greek.
class LegSensitivity final : public pde::Sensitivity {
 public:
  explicit LegSensitivity(const MarchedGrid& marched)
      : sums(marched.model),
        by_loading(MatrixXd::Zero(sums.log_delta.size(), marched.grid.layout.axes)),
        marched_(marched),
        vol_drifts_(drifts_by_vol(marched.model.trade)),
        moments_(sums.log_delta.size()) {}

  double add(int sheet, double factor, const multigrid::Field& weights) override {
    const multigrid::Layout& layout = marched_.grid.layout;
    const GridUnderlying& underlying = marched_.underlying;
    const Index first = marched_.model.legs.underlying().is_smooth() ? 0 : std::max(sheet, 0);
    const multigrid::InstructionSet set = multigrid::best_instruction_set();
    part_.moment = underlying.moment();
    part_.by_forwards.setZero(by_loading.rows());
    part_.by_escrows.setZero(by_loading.rows());
    part_.by_loading.setZero(by_loading.rows(), by_loading.cols());
    double total = 0;
    multigrid::MultiIndex index{};
    for (std::ptrdiff_t start = 0; start < layout.doubles();
         start += layout.line_length(), layout.next_line(index)) {
      const LegLine line = underlying.line(sheet, index, buffer_);
      total +=
          differentiate_line(line, weights.data() + start, underlying.line_positions(), moments_.data(), set);
      for (Index n = 0; n < std::ssize(line.amounts); ++n) {
        const double random = factor * moments_[n].random;
        part_.by_forwards[first + n] += random;
        part_.by_escrows[first + n] += factor * moments_[n].plain;
        part_.by_loading(first + n, 0) += factor * moments_[n].positioned;
        for (int k = 1; k < layout.axes; ++k)
          part_.by_loading(first + n, k) += random * underlying.position(k, index[k]);
      }
    }
    for (int k = 0; k < layout.axes; ++k) {
      for (Index i = 0; i < by_loading.rows(); ++i)
        part_.by_loading(i, k) += part_.by_forwards[i] * underlying.loading_slope(i, k);
    }
    book(part_, 1);
    const bool is_on_wall =
        marched_.model.problem.timeline.wall && part_.moment.time < marched_.model.trade.maturity;
    if (is_on_wall && (part_.moment.time > last_on_wall_.moment.time ||
                       part_.by_forwards.norm() > last_on_wall_.by_forwards.norm()))
      last_on_wall_ = part_;
    return factor * total;
  }

  void add_unit(double amount) override { sums.timed_value += marched_.underlying.paid_at() * amount; }

  /// Runs the adjoint march, from the value or from its derivative along an axis.
  [[nodiscard]] bool gather(std::optional<int> axis) {
    pde::Findings findings{this};
    const bool is_finished = marched_.march.run_adjoint(axis, marched_.tolerance, findings);
    // The combination sets aside a grid whose outputs are not numbers.
    if (!(findings.iteration_error < std::max(1e3 * marched_.tolerance, 1e-3))) sums.log_delta.array() = NAN;
    return is_finished;
  }

  // Moving all legs along axis 0 is the same as moving the origin. What the adjoint misses of that is noise
  // from the place of the wall between two nodes, and most arises where the wall meets the payoff.
  void cancel_noise_of_wall() {
    if (last_on_wall_.by_forwards.size() == 0) return;
    const auto loadings = marched_.model.factors.loadings.col(0);
    const double defect = marched_.march.derivative({0}) - loadings.dot(sums.log_delta);
    const double slope = loadings.dot(last_on_wall_.by_forwards);
    if (std::abs(slope) > 1e-9 * std::abs(defect)) book(last_on_wall_, defect / slope);
  }

  Sensitivities sums;
  MatrixXd by_loading;  ///< dV/dA_ik, for the axes of the grid.

 private:
  /// What one call of `add` finds.
  struct Part {
    pde::Moment moment;
    VectorXd by_forwards;
    VectorXd by_escrows;
    MatrixXd by_loading;
  };

  void book(const Part& part, double factor) {
    by_loading += factor * part.by_loading;
    sums.add_legs(marched_.model, vol_drifts_, part.moment, factor * part.by_forwards,
                  factor * part.by_escrows);
  }

  const MarchedGrid& marched_;
  std::vector<TermStructure> vol_drifts_;
  GridUnderlying::LineBuffer buffer_;
  std::vector<LegMoments> moments_;
  Part part_;
  Part last_on_wall_;
};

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

// With a column for every leg, row i of M follows from leg i's derivatives alone, and errs in proportion to
// them. So each entry is taken mostly from the leg that matters less.
MatrixXd symmetric_from_rows(const Factors& factors, const MatrixXd& columns) {
  const MatrixXd rows = columns * factors.duals;
  const VectorXd errors = columns.rowwise().squaredNorm().array() + 1e-300;
  MatrixXd matrix(rows.rows(), rows.cols());
  for (Index i = 0; i < rows.rows(); ++i) {
    for (Index j = 0; j < rows.cols(); ++j)
      matrix(i, j) = std::lerp(rows(i, j), rows(j, i), errors[i] / (errors[i] + errors[j]));
  }
  return matrix;
}

/// A_k' (log gamma) A_l for two axes of the grid, from the second derivative of u.
double factor_gamma(const MarchedGrid& marched, const VectorXd& log_delta, int k, int l) {
  const MatrixXd& loadings = marched.model.factors.loadings;
  const std::vector<int>& axes = marched.grid.active;
  return marched.march.derivative({k, l}) -
         loadings.col(axes[k]).cwiseProduct(loadings.col(axes[l])).dot(log_delta);
}

// A march from the derivative along an axis gives the derivative of every delta along it. Across the kinks,
// u's own second derivatives are more accurate, and replace that part.
std::optional<MatrixXd> early_gamma(const MarchedGrid& marched, const VectorXd& log_delta) {
  const Factors& factors = marched.model.factors;
  const std::vector<int>& axes = marched.grid.active;
  const int kinked = marched.grid.kinked_axes;
  MatrixXd columns = MatrixXd::Zero(log_delta.size(), std::ssize(axes));
  for (int k = 0; k < columns.cols(); ++k) {
    if (kinked < log_delta.size()) {
      LegSensitivity along(marched);
      if (!along.gather(k)) return std::nullopt;
      columns.col(k) = along.sums.log_delta - log_delta.cwiseProduct(factors.loadings.col(axes[k]));
    }
    for (int l = 0; l < kinked && k < kinked; ++l) {
      const double defect =
          factor_gamma(marched, log_delta, k, l) - factors.loadings.col(l).dot(columns.col(k));
      columns.col(k) += defect * factors.duals.row(l).transpose();
    }
  }
  return symmetric_from_columns(factors, axes, columns);
}

// Gamma jumps at the exercise boundary. A grid that exercises at once reports the limit from the other side,
// so that the combination stays continuous when only some of its grids do; there theta is 0, and gamma has
// rank one.
MatrixXd boundary_gamma(const Legs& legs, double value, const VectorXd& log_delta) {
  const double variance = log_delta.dot(legs.covariance_rate(0) * log_delta);
  const double size = variance > 0 ? 2 * legs.carry(value, log_delta) / variance : 0;
  return size * log_delta * log_delta.transpose();
}

/// Whether the price depends on today only through the time to maturity.
bool is_stationary(const Model& model) {
  const pde::Problem& problem = model.problem;
  const auto is_flat = [&](const TermStructure& curve) { return bends(curve, model.trade.maturity).empty(); };
  return problem.periods.back().has_obstacle && problem.timeline.dates.size() == 1 && problem.bends.empty() &&
         model.legs.has_flat_vols() && is_flat(model.legs.discounting()) &&
         std::ranges::all_of(model.legs.maps(), is_flat, &PriceMap::growth);
}

// Stretching the maturity is the same as raising all variances and rates in proportion.
double theta_by_scaling(const MarchedGrid& marched, const Sensitivities& sums, const MatrixXd& by_loading) {
  const Model& model = marched.model;
  double by_variance = 0;
  for (Index k = 0; k < by_loading.cols(); ++k)
    by_variance += by_loading.col(k).dot(model.factors.loadings.col(marched.grid.active[k])) / 2;
  return (model.legs.carry(sums.timed_value, sums.timed_delta) - by_variance) / model.trade.maturity;
}

}  // namespace

std::optional<Sensitivities> grid_sensitivities(const MarchedGrid& marched, const GreekSet& wanted) {
  const Model& model = marched.model;
  LegSensitivity adjoint(marched);
  if (!adjoint.gather(std::nullopt)) return std::nullopt;
  const pde::Timeline& timeline = model.problem.timeline;
  if (marched.grid.kinked_axes == 1 && !timeline.obstacle) adjoint.cancel_noise_of_wall();
  Sensitivities result = std::move(adjoint.sums);

  const bool european = !model.problem.has_early_events();
  const bool exercises_at_once =
      model.problem.periods.back().has_obstacle && marched.march.boundary_distance() < 0.0;
  const bool on_nodes = !marched.grid.has_spreading_axis && model.legs.has_flat_vols();
  // Beside a boundary the terms of the equation cancel, and their noise is all that theta has left.
  const bool is_near_boundary = model.problem.finest_time < 1 && !timeline.wall;
  const bool by_scaling =
      (model.axes() > marched.grid.kinked_axes || is_near_boundary) && is_stationary(model);
  const bool theta_from_gamma = wanted.theta && !by_scaling && (european || !on_nodes);
  const bool needs_gamma = wanted.gamma || theta_from_gamma;
  if (wanted.vega || wanted.correlation || (needs_gamma && european)) {
    const MatrixXd columns = adjoint.by_loading / 2;
    result.covariance = marched.grid.kinked_axes == model.legs.count()
                            ? symmetric_from_rows(model.factors, columns)
                            : symmetric_from_columns(model.factors, marched.grid.active, columns);
  }
  // The adjoint places a boundary less well than u's own slope shows it.
  const bool is_bounded = timeline.obstacle || timeline.wall;
  for (int k = 0; is_bounded && !exercises_at_once && k < marched.grid.kinked_axes; ++k) {
    const double defect = marched.march.derivative({k}) - model.factors.loadings.col(k).dot(result.log_delta);
    result.log_delta += defect * model.factors.duals.row(k).transpose();
  }
  if (needs_gamma && european) {
    result.log_gamma = 2 * result.covariance;
  } else if (needs_gamma && exercises_at_once) {
    result.log_gamma = boundary_gamma(model.legs, marched.value, result.log_delta);
  } else if (needs_gamma) {
    std::optional<MatrixXd> gamma = early_gamma(marched, result.log_delta);
    if (!gamma) return std::nullopt;
    result.log_gamma = std::move(*gamma);
  }

  if (!wanted.theta || exercises_at_once) return result;
  if (by_scaling) {
    result.theta = theta_by_scaling(marched, result, adjoint.by_loading);
    return result;
  }
  result.theta = model.legs.carry(marched.value, result.log_delta);
  if (theta_from_gamma) {
    result.theta -= model.legs.covariance_rate(0).cwiseProduct(result.log_gamma).sum() / 2;
    return result;
  }
  for (int k = 0; k < marched.grid.layout.axes; ++k) {
    result.theta -= factor_gamma(marched, result.log_delta, k, k) / (2 * model.trade.maturity);
  }
  return result;
}

}  // namespace wicker::pricing
