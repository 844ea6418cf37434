#include "pricing/model/prior.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/trade/limits.hpp"

namespace wicker::pricing {
namespace {

using LegArray = Eigen::Array<double, Eigen::Dynamic, 1, 0, max_average_legs>;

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

/// About half the value's second derivative by x, for a normal U with this mean and standard deviation, from
/// the kinks and jumps of the last date.
double last_date_curvature(const pde::Date& date, double mean, double deviation) {
  double curvature = 0;
  for (const pde::Event& event : date.events) {
    const auto* split = std::get_if<pde::Split>(&event);
    for (std::size_t k = 0; split != nullptr && k < split->levels.size(); ++k) {
      const double level = split->levels[k].value;
      const double half_density =
          0.2 * std::exp(-std::min(std::pow((mean - level) / deviation, 2) / 2, 12.0));
      for (std::size_t f = 0; f < split->pieces[k].size(); ++f) {
        const double slope = split->pieces[k + 1][f].slope - split->pieces[k][f].slope;
        const double jump = split->pieces[k + 1][f].cash - split->pieces[k][f].cash + slope * level;
        curvature = std::max(curvature, half_density * (std::abs(slope) * deviation + std::abs(jump)));
      }
    }
  }
  return curvature;
}

// In the money, the exercise boundary may be nearer than the strike. Grids that all exercise at once then
// agree exactly, although a further axis might tip the decision. u's second derivative there is twice the
// carry.
double boundary_curvature(const Model& model) {
  if (!model.today.choice || model.today.alternative() <= 0) return 0;
  LegParts parts;
  Eigen::VectorXd derivatives;
  model.legs.forward_underlying({}, parts, derivatives);
  const Eigen::VectorXd log_delta =
      model.today.choice->alternative.slope * derivatives.cwiseProduct(parts.forwards);
  return 0.3 * model.trade.maturity * std::max(model.legs.carry(model.today.alternative(), log_delta), 0.0);
}

}  // namespace

pde::Prior prior_of(const Model& model) {
  const Eigen::MatrixXd& loadings = model.factors.loadings;
  LegParts parts;
  Eigen::VectorXd derivatives;
  const double mean = model.legs.forward_underlying({model.trade.maturity}, parts, derivatives);
  const auto curvature = [&](double deviation) {
    return model.legs.discount(model.trade.maturity) *
           last_date_curvature(model.problem.timeline.dates.back(), mean, deviation + 1e-300);
  };
  if (!model.legs.underlying().is_smooth())
    return {.curvature =
                curvature(parts.forwards.cwiseAbs().maxCoeff() * loadings.rowwise().norm().maxCoeff())};
  const Eigen::ArrayXd slopes = model.legs_at_kink.array() * loadings.col(0).array();
  const double variance =
      std::pow(slopes.sum(), 2) + std::pow((slopes * loadings.col(0).array()).sum(), 2) / 2;
  return {.curvature = std::max(curvature(std::sqrt(variance)), boundary_curvature(model)),
          .variance_share = [&model, variance](std::span<const int> cells) {
            const double share =
                new_variance(model.factors.loadings, cells, 0, model.legs_at_kink.array()) / variance;
            return share < 1 ? share : 1;
          }};
}

}  // namespace wicker::pricing
