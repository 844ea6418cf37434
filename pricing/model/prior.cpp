#include "pricing/model/prior.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "pricing/trade/limits.hpp"

namespace wicker::pricing {
namespace {

using LegArray = Eigen::Array<double, Eigen::Dynamic, 1, 0, max_assets>;

// In Hermite polynomials, the sum of the legs has the variance (sum_i leg_i prod_k A_ik^n_k)^2 / prod_k n_k!
// in the term of degrees n_k. An axis with c cells is the first to resolve the degrees c - 1 and c, and axis
// 0 resolves all, of which 0 and 1 count.
double new_variance(const Eigen::MatrixXd& loadings, std::span<const int> cells, std::size_t axis,
                    const LegArray& legs) {
  while (axis < cells.size() && cells[axis] == 0) ++axis;
  if (axis == cells.size()) return legs.sum() * legs.sum();
  const int degree = axis == 0 ? 1 : cells[axis];
  const auto column = loadings.col(static_cast<Eigen::Index>(axis)).array();
  LegArray lower = legs;
  for (int n = 1; n < degree; ++n) lower *= column / std::sqrt(n);
  const double weight = axis == 0 ? 0.25 : 1;  // Axis 0 varies little along the kink.
  return new_variance(loadings, cells, axis + 1, lower) +
         weight * new_variance(loadings, cells, axis + 1, lower * column / std::sqrt(degree));
}

/// Half of Bachelier's second derivative, for a reward with this mean and standard deviation.
double bachelier_curvature(double mean, double deviation) {
  if (!(deviation > 0)) return 0;
  return 0.2 * deviation * std::exp(-std::min(std::pow(mean / deviation, 2) / 2, 12.0));
}

// In the money, the exercise boundary may be nearer than the strike. Grids that all exercise at once then
// agree exactly, although a further axis might tip the decision. u's second derivative there is twice the
// carry.
double boundary_curvature(const Model& model) {
  Eigen::VectorXd legs;
  const double now = model.forward_reward(0, legs);
  if (!model.problem.stops_early() || now <= 0) return 0;
  return 0.3 * model.trade.maturity * std::max(carry(model.market, now, legs), 0.0);
}

}  // namespace

pde::Prior prior_of(const Model& model) {
  const Eigen::MatrixXd& loadings = model.factors.loadings;
  Eigen::VectorXd legs;
  const double mean = model.forward_reward(model.trade.maturity, legs);
  if (model.underlying != Underlying::sum) {
    return {.curvature =
                bachelier_curvature(std::min(mean, 0.0), model.scale() * loadings.rowwise().norm().mean())};
  }
  const Eigen::ArrayXd slopes = model.legs_at_kink.array() * loadings.col(0).array();
  const double variance =
      std::pow(slopes.sum(), 2) + std::pow((slopes * loadings.col(0).array()).sum(), 2) / 2;
  return {.curvature = std::max(bachelier_curvature(mean, std::sqrt(variance)), boundary_curvature(model)),
          .variance_share = [&model, variance](std::span<const int> cells) {
            const double share =
                new_variance(model.factors.loadings, cells, 0, model.legs_at_kink.array()) / variance;
            return share < 1 ? share : 1;
          }};
}

}  // namespace wicker::pricing
