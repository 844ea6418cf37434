#include "pde/march/origin.hpp"

#include <algorithm>
#include <cmath>

#include "pde/march/diffusion.hpp"

namespace wicker::pde {
namespace {

/// The x of a spreading axis's node 1, as the adjoint march has it at time 0.
double last_scale(const Origin& origin, int axis) {
  const Period& period = origin.problem.periods.back();
  double scale = std::sqrt(origin.problem.variance_at(origin.grid.active[axis], period.from));
  Diffusion diffusion(origin.problem, origin.grid, true);
  for (const TimeStep& step : origin.steps) {
    if (step.period != &period) continue;
    diffusion.set_step(step);
    scale *= diffusion.slope_decay(axis);
  }
  return scale;
}

// A normal density's derivatives by its mean are itself times Hermite's polynomials. Taken with the moments
// of the masses themselves, they are exact on parabolas, however small the scale.
std::vector<double> differentiated(std::vector<double> masses, std::span<const double> nodes, int derivative,
                                   double scale) {
  if (derivative == 0) return masses;
  double second = 0;
  double fourth = 0;
  for (std::size_t j = 0; j < masses.size(); ++j) {
    second += masses[j] * nodes[j] * nodes[j];
    fourth += masses[j] * std::pow(nodes[j], 4);
  }
  for (std::size_t j = 0; j < masses.size(); ++j) {
    masses[j] *= derivative == 1
                     ? nodes[j] / (second * scale)
                     : 2 * (nodes[j] * nodes[j] - second) / ((fourth - second * second) * scale * scale);
  }
  return masses;
}

// All nodes of a spreading axis lie at the origin at time 0, and their Gauss-Hermite mean is the value. Every
// time step conserves that mean exactly.
std::vector<double> axis_weights(const Origin& origin, int k, int derivative) {
  const Grid& grid = origin.grid;
  const std::span<const double> nodes = grid.axes[k].positions();
  if (grid.spreads(k))
    return differentiated(grid.masses[k], nodes, derivative, derivative > 0 ? last_scale(origin, k) : 1);
  const double scale =
      std::sqrt(origin.problem.variance_at(grid.active[k], origin.problem.periods.back().zoom_time));
  if (!origin.line_masses.empty()) return differentiated(origin.line_masses[k], nodes, derivative, scale);
  std::vector<double> weights(nodes.size());
  const int middle = grid.origin[k];
  weights[middle] = 1;
  if (derivative == 0) return weights;
  const int reach = std::min(origin.problem.order / 2, middle);
  multigrid::derivative_weights(nodes.subspan(middle - reach, 2 * reach + 1), reach, derivative,
                                std::span(weights).subspan(middle - reach));
  for (double& weight : weights) weight /= std::pow(scale, derivative);
  return weights;
}

Field line_of(const multigrid::Layout& layout, std::span<const double> weights) {
  Field line(layout.line_length());
  for (int i = 0; i < layout.sizes[0]; ++i) line[layout.slot(i)] = weights[i];
  return line;
}

/// Calls visit(the start of a line, its weight), and sums what that returns.
template <class Visit>
double over_lines(const Stage& stage, const Functional& functional, Visit visit) {
  const multigrid::Layout& layout = stage.grid.layout;
  return multigrid::sum_over_lines(layout, stage.threads, [&](multigrid::LineRange lines, int /*thread*/) {
    double sum = 0;
    multigrid::MultiIndex index = layout.line_index(lines.first);
    for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
      double weight = 1;
      for (int k = 1; k < layout.axes; ++k) weight *= functional[k][index[k]];
      sum += visit(line * layout.line_length(), weight);
    }
    return sum;
  });
}

}  // namespace

Functional Origin::functional(std::span<const int> along) const {
  Functional weights;
  weights.reserve(grid.layout.axes);
  for (int k = 0; k < grid.layout.axes; ++k)
    weights.push_back(axis_weights(*this, k, static_cast<int>(std::ranges::count(along, k))));
  return weights;
}

double contract(Stage& stage, const Functional& functional, const Field& values) {
  if (is_zero(values)) return 0;
  const Field line = line_of(stage.grid.layout, functional[0]);
  return over_lines(stage, functional, [&](std::ptrdiff_t start, double weight) {
    return weight == 0 ? 0 : weight * stage.kernels.dot(line.data(), values.data() + start, {0, line.size()});
  });
}

Field expand(Stage& stage, const Functional& functional, double weight) {
  if (weight == 0) return {};
  const Field line = line_of(stage.grid.layout, functional[0]);
  Field masses = stage.take();
  over_lines(stage, functional, [&](std::ptrdiff_t start, double of_line) {
    stage.kernels.multiply({masses.data() + start, nullptr, weight * of_line, line.data()}, {0, line.size()});
    return 0.0;
  });
  return masses;
}

}  // namespace wicker::pde
