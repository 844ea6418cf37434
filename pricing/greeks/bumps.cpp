#include "pricing/greeks/bumps.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "pricing/run.hpp"
#include "pricing/trade/limits.hpp"

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Rows = std::vector<std::vector<double>>;

bool has_vol_curve(const CheckedTrade& trade) {
  return std::ranges::any_of(
      trade.assets, [&](const Asset& asset) { return !bends(asset.variance, trade.maturity).empty(); });
}

bool share_one_shape(const MatrixXd& vols) {
  const Eigen::RowVectorXd shape = vols.colwise().sum().normalized();
  return (vols - vols * shape.transpose() * shape).norm() <= 1e-9 * vols.norm();
}

/// Moves every correlation a share of the way to zero, which raises every eigenvalue to at least that share.
CheckedTrade with_shrunk_correlation(CheckedTrade trade, double share) {
  for (std::size_t n = 0; n < trade.correlation.size(); ++n) {
    if (n % (trade.assets.size() + 1) != 0) trade.correlation[n] *= 1 - share;
  }
  return trade;
}

/// Weighted sums of the prices of changed trades, with a bound on their error.
class Differences {
 public:
  explicit Differences(Run& run) : run_(run), options_(run.options()) { options_.greeks = {}; }

  double operator()(std::initializer_list<std::pair<double, CheckedTrade>> terms) {
    double sum = 0;
    double error = 0;
    for (const auto& [weight, trade] : terms) {
      failed_ = failed_ || !run_.keep_going();
      if (failed_) return 0;
      const GridSolver solver(trade, options_);
      const pde::Combined priced = run_.reprice(solver, options_.tolerance / 3);
      failed_ = priced.values.empty();
      if (failed_) return 0;
      sum += weight * priced.values[0];
      error += std::abs(weight) * priced.errors[0];
    }
    largest_ = std::max(largest_, std::abs(sum));
    error_ = std::max(error_, error);
    return sum;
  }

  /// Returns whether the Greek can be given at all. The bound is pessimistic, as nearby prices err alike.
  bool report(std::string_view name, Result& result) const {
    if (failed_) {
      result.warnings.push_back(
          fmt::format("{} is left out: its bumped prices did not finish within the limits", name));
    } else if (error_ > 0.05 * std::sqrt(options_.tolerance / 1e-4) * largest_) {
      result.warnings.push_back(fmt::format("{} is resolved only to within {:.2g}", name, error_));
    }
    return !failed_;
  }

 private:
  Run& run_;
  Options options_;
  double largest_ = 0;
  double error_ = 0;
  bool failed_ = false;
};

void bump_vols(const CheckedTrade& trade, Run& run, Result& result) {
  constexpr double h = 0.005;
  Differences difference(run);
  for (std::size_t i = 0; i < trade.assets.size(); ++i) {
    const auto shifted = [&](double shift) { return with_shifted_vol(trade, i, shift); };
    const TermStructure& variance = trade.assets[i].variance;
    const bool can_fall = variance.totals[0] > 4 * h * h * variance.times[0];
    result.greeks.vega.push_back(
        can_fall ? difference({{0.5 / h, shifted(h)}, {-0.5 / h, shifted(-h)}})
                 : difference({{-1.5 / h, trade}, {2 / h, shifted(h)}, {-0.5 / h, shifted(2 * h)}}));
  }
  if (!difference.report("vega", result)) result.greeks.vega.clear();
}

void bump_correlations(CheckedTrade trade, Run& run, Result& result) {
  constexpr double h = 0.01;
  const Index count = std::ssize(trade.assets);
  const MatrixXd margin = Eigen::Map<const MatrixXd>(trade.correlation.data(), count, count) -
                          h * MatrixXd::Identity(count, count);
  if (decorrelate(margin).loadings.cols() < count) trade = with_shrunk_correlation(trade, h);
  Differences difference(run);
  Rows& greek = result.greeks.correlation;
  greek.assign(count, std::vector<double>(count));
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j < i; ++j) {
      const auto shifted = [&](double shift) {
        CheckedTrade changed = trade;
        changed.correlation[i * count + j] = changed.correlation[j * count + i] += shift;
        return changed;
      };
      greek[i][j] = greek[j][i] = difference({{0.5 / h, shifted(h)}, {-0.5 / h, shifted(-h)}});
    }
  }
  if (!difference.report("correlation", result)) greek.clear();
}

/// A nearby trade whose covariance has full rank.
CheckedTrade lifted(const Model& model) {
  CheckedTrade trade = with_shrunk_correlation(model.trade, 2e-3);
  const double small_vol = 0.02 * model.market.vols.maxCoeff();
  for (std::size_t i = 0; i < trade.assets.size(); ++i) {
    if (trade.assets[i].variance.total(trade.maturity) > 1e-24) continue;
    trade.assets[i].variance = {{1}, {small_vol * small_vol}};
    trade.assets[i].quanto = 0;
    for (std::size_t j = 0; j < trade.assets.size(); ++j) {
      trade.correlation[i * trade.assets.size() + j] = trade.correlation[j * trade.assets.size() + i] =
          i == j ? 1 : 0;
    }
  }
  return trade;
}

/// Both Greeks are a matrix in the logs of the legs, times units entry by entry.
void add_null_block(const Factors& factors, const Rows& probe, const MatrixXd& probe_units,
                    const MatrixXd& units, Rows& greek) {
  const Index count = units.rows();
  MatrixXd matrix(count, count);
  for (Index i = 0; i < count; ++i) matrix.col(i) = Eigen::Map<const Eigen::VectorXd>(probe[i].data(), count);
  matrix = (probe_units.array() > 0).select(matrix.cwiseQuotient(probe_units), 0);
  const MatrixXd unseen = MatrixXd::Identity(count, count) - (factors.loadings * factors.duals).transpose();
  matrix = (unseen * matrix * unseen.transpose()).eval();
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j < count; ++j) greek[i][j] += units(i, j) * (matrix(i, j) + matrix(j, i)) / 2;
  }
}

void probe_null_space(const GridSolver& solver, Run& run, Result& result) {
  const Model& model = solver.model();
  const Index random_legs = (model.factors.loadings.rowwise().norm().array() > 0).count();
  Options options = run.options();
  options.greeks = {.gamma = solver.outputs().wanted().gamma && model.axes() < model.market.legs(),
                    .correlation = solver.outputs().wanted().correlation && model.axes() < random_legs};
  if (!options.greeks.any()) return;

  const auto warn = [&] {
    result.warnings.emplace_back(
        "gamma and correlation are not resolved in the directions in which the singular covariance does not "
        "move");
  };
  if (model.underlying != Underlying::sum && model.trade.assets.size() > max_best_of_factors) return warn();
  const GridSolver probe(lifted(model), options);
  const pde::Combined probed = run.reprice(probe, std::max(options.tolerance, 3e-4));
  if (probed.ending != pde::Ending::converged) warn();
  if (probed.values.empty()) return;
  const Greeks greeks = probe.outputs().unpack(probed.values);
  if (!greeks.gamma.empty()) {
    Eigen::VectorXd inverse_spots(model.market.legs());
    for (Index i = 0; i < inverse_spots.size(); ++i) inverse_spots[i] = 1 / model.trade.assets[i].spot;
    const MatrixXd units = inverse_spots * inverse_spots.transpose();
    add_null_block(model.factors, greeks.gamma, units, units, result.greeks.gamma);
  }
  if (!greeks.correlation.empty()) {
    add_null_block(model.factors, greeks.correlation, probe.outputs().vol_products(),
                   solver.outputs().vol_products(), result.greeks.correlation);
  }
}

}  // namespace

GreekSet adjoint_greeks(const Model& model, GreekSet wanted) {
  if (!(wanted.vega || wanted.correlation) || !model.problem.stops_early() || !has_vol_curve(model.trade))
    return wanted;
  wanted.vega = false;
  if (model.trade.payoff == Payoff::geometric || !share_one_shape(model.market.vols))
    wanted.correlation = false;
  return wanted;
}

void complete_greeks(const GridSolver& solver, Run& run, Result& result) {
  const GreekSet& wanted = run.options().greeks;
  const GreekSet& given = solver.outputs().wanted();
  if (solver.model().axes() > 0) probe_null_space(solver, run, result);
  if (wanted.vega && !given.vega) bump_vols(solver.model().trade, run, result);
  if (wanted.correlation && !given.correlation) bump_correlations(solver.model().trade, run, result);
}

}  // namespace wicker::pricing
