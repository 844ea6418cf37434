#include "pricing/engine/null_space.hpp"

#include <algorithm>

#include "pricing/trade/correlation.hpp"
#include "pricing/trade/limits.hpp"

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Rows = std::vector<std::vector<double>>;

/// Moves every correlation a share of the way to zero, which raises every eigenvalue to at least that share.
CheckedTrade with_shrunk_correlation(CheckedTrade trade, double share) {
  for (std::size_t n = 0; n < trade.correlation.size(); ++n) {
    if (n % (trade.assets.size() + 1) != 0) trade.correlation[n] *= 1 - share;
  }
  return trade;
}

/// A nearby trade whose covariance has full rank.
CheckedTrade lifted(const Model& model) {
  CheckedTrade trade = with_shrunk_correlation(model.trade, 2e-3);
  const double small_vol = 0.02 * model.legs.vols().maxCoeff();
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

}  // namespace

void probe_null_space(const GridSolver& solver, Run& run, Result& result) {
  const Model& model = solver.model();
  const GreekSet& wanted = solver.outputs().wanted();
  if (model.axes() == 0 || model.axes() == model.legs.count() || !(wanted.gamma || wanted.correlation))
    return;
  const GreekSet by_adjoint = adjoint_greeks(model, wanted);
  const Index random_legs = (model.factors.loadings.rowwise().norm().array() > 0).count();
  Options options = run.options();
  options.greeks = {.gamma = by_adjoint.gamma,
                    .correlation = wanted.correlation && model.axes() < random_legs};
  if (!options.greeks.any() ||
      (model.trade.average && independent_factors(model.trade) == model.trade.assets.size()))
    return;

  const auto warn = [&] {
    result.warnings.emplace_back(
        "gamma and correlation are not resolved in the directions in which the singular covariance does not "
        "move");
  };
  const bool is_too_large =
      !model.legs.underlying().is_smooth() && model.trade.assets.size() > max_best_of_factors;
  if (is_too_large || !model.legs.are_assets()) return warn();
  options.tolerance = std::max(options.tolerance, 3e-4);
  const GridSolver probe(lifted(model), options);
  const pde::Combined probed = run.combine(probe, options.tolerance, probe.executor(options));
  if (probed.ending != pde::Ending::converged) warn();
  if (probed.values.empty()) return;
  const Greeks greeks = probe.outputs().unpack(probed.values);
  const ChainRule& chain_rule = solver.outputs().chain_rule();
  if (!greeks.gamma.empty()) {
    const Eigen::VectorXd inverse_spots = chain_rule.risky_spots().cwiseInverse();
    const MatrixXd units = inverse_spots * inverse_spots.transpose();
    add_null_block(model.factors, greeks.gamma, units, units, result.greeks.gamma);
  }
  if (greeks.correlation.empty()) return;
  if (by_adjoint.correlation) {
    add_null_block(model.factors, greeks.correlation, probe.outputs().chain_rule().vol_products(),
                   chain_rule.vol_products(), result.greeks.correlation);
  } else {
    result.greeks.correlation = greeks.correlation;
  }
}

}  // namespace wicker::pricing
