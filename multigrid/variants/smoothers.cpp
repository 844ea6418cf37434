#include "multigrid/variants/smoothers.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace wicker::multigrid {
namespace {

/// The new value of one unknown, given the others.
double relaxed_value(const Level& level, const MultiIndex& index, std::ptrdiff_t at) {
  const Stencil& stencil = level.stencil;
  const Layout& layout = level.layout();
  const std::ptrdiff_t slot = layout.slot(index[0]);
  double diagonal = stencil.identity + stencil.band(0, slot);
  if (level.constraint == Constraint::penalty) diagonal += level.field[at];
  double sum = level.rhs[at];
  const int last = std::min(index[0] + stencil.reach(0), layout.sizes[0] - 1);
  for (int i = std::max(index[0] - stencil.reach(0), 0); i <= last; ++i) {
    if (i != index[0]) sum -= stencil.band(i - index[0], slot) * level.u[at - slot + layout.slot(i)];
  }
  for (int k = 1; k < layout.axes; ++k) {
    const OuterRow& row = stencil.rows(k)[index[k]];
    diagonal += row.diagonal;
    for (const Neighbour& near : row.near) sum -= near.weight * level.u[at + near.offset];
    for (int n = row.first; n < row.last; ++n) {
      sum -= stencil.neighbours()[n].weight * level.u[at + stencil.neighbours()[n].offset];
    }
  }
  const double value = level.u[at] + level.omega * (sum / diagonal - level.u[at]);
  return level.constraint == Constraint::obstacle ? std::max(value, level.field[at]) : value;
}

void jacobi_sweep(Level& level) {
  level.scratch.fill(0);
  for_each_unknown(level.layout(), [&](const MultiIndex& index, std::ptrdiff_t at) {
    level.scratch[at] = relaxed_value(level, index, at);
  });
  std::swap(level.u, level.scratch);
}

void gauss_seidel_sweep(Level& level, int colours) {
  int origin = 0;
  for (const Axis& axis : level.plan.axes) origin += axis.first_node();
  for (int colour = 0; colour < colours; ++colour) {
    for_each_unknown(level.layout(), [&](const MultiIndex& index, std::ptrdiff_t at) {
      if (std::accumulate(index.begin(), index.end(), origin) % colours != colour) return;
      level.u[at] = relaxed_value(level, index, at);
    });
  }
}

/// The least and the greatest eigenvalue, over the diagonal, of the modes that the smoother must damp.
std::pair<double, double> spectrum_to_damp(const Level& level) {
  const auto symbol = [](const Axis& axis, double theta) {
    const double second = 2 - 2 * std::cos(theta);
    return axis.strength() * (axis.order == 4 ? second + second * second / 12 : second);
  };
  double diagonal = level.stencil.identity;
  double greatest = level.stencil.identity;
  double smoothest = 0;
  double least_unseen = INFINITY;
  for (std::size_t k = 0; k < level.plan.axes.size(); ++k) {
    const Axis& axis = level.plan.axes[k];
    if (axis.cells() == 0) continue;
    diagonal += axis.strength() * (axis.order == 4 ? 2.5 : 2);
    greatest += symbol(axis, std::numbers::pi);
    const auto mirrors = static_cast<double>(std::ranges::count(axis.mirrored, true));
    smoothest += symbol(axis, std::numbers::pi * (1 - mirrors / 2) / axis.cells());
    const int factor = level.plan.factors[k];
    if (factor > 1) least_unseen = std::min(least_unseen, symbol(axis, std::numbers::pi / factor));
  }
  const double least = level.stencil.identity + (std::isinf(least_unseen) ? smoothest : least_unseen);
  return {least / diagonal, greatest / diagonal};
}

/// Red-black without a coarser grid: Young's optimum at second order, and the table's at fourth.
double omega_of_red_black_alone(const Level& level) {
  const double least = spectrum_to_damp(level).first;
  if (least > 0 && !level.stencil.couples_one_colour()) return 2 / (1 + std::sqrt(least * (2 - least)));
  return tabulated_omega({.order = level.plan.axes[0].order, .factor = 1, .identity_share = least});
}

/// Looks up the table with coefficients proportional to N, as the paper did, where the operator has N^2. The
/// larger omega that this gives under partial coarsening saves cycles.
double omega_of_red_black(const Level& level, int sweeps) {
  LevelShape shape{.factor = std::ranges::max(level.plan.factors), .sweeps = sweeps};
  if (shape.factor == 1) return level.omega;
  double strength = 0;
  double all = 0;
  double coarsened = 0;
  double weakest = INFINITY;
  for (std::size_t k = 0; k < level.plan.axes.size(); ++k) {
    const Axis& axis = level.plan.axes[k];
    const double root = std::sqrt(axis.strength());
    shape.order = std::max(shape.order, axis.order);
    strength += root * root;
    all += root;
    if (level.plan.factors[k] == 1) continue;
    coarsened += root;
    weakest = std::min(weakest, root);
  }
  shape.weakest_share = weakest / all;
  shape.coarsened_share = coarsened / all;
  shape.identity_share = identity_share(level.stencil.identity, strength);
  return tabulated_omega(shape);
}

}  // namespace

std::function<void(Level&)> sweep_of(const SolverOptions& options) {
  switch (options.smoother) {
    case Smoother::jacobi:
      return jacobi_sweep;
    case Smoother::lexicographic:
      return [](Level& level) { gauss_seidel_sweep(level, 1); };
    case Smoother::multicolour:
      return [colours = options.colours](Level& level) { gauss_seidel_sweep(level, colours); };
    case Smoother::red_black:
      break;
  }
  return {};
}

double default_omega(const SolverOptions& options, const Level& level) {
  if (options.smoother == Smoother::red_black) {
    return options.coarsening == Coarsening::none
               ? omega_of_red_black_alone(level)
               : omega_of_red_black(level, options.pre_sweeps + options.post_sweeps);
  }
  if (options.smoother != Smoother::jacobi) return 1;
  const auto [least, greatest] = spectrum_to_damp(level);
  return 2 / (least + greatest);
}

}  // namespace wicker::multigrid
