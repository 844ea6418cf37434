#include "pde/march/line_masses.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "pde/march/stepper.hpp"

namespace wicker::pde {
namespace {

/// A thread forgets its lines once they have this many nodes together.
constexpr std::size_t most_remembered = 1 << 16;

/// Nothing is observed on a line.
class Blank final : public Observable {
  void set_view(const View& /*view*/) override {}
  [[nodiscard]] double unit() const override { return 1; }
  void fill(const Reading& /*reading*/, multigrid::LineRange /*lines*/, double* /*out*/) const override {}
};

// Richardson's extrapolation, from steps that follow the cells, leaves an error of third order that changes
// between grids show along with that of space.
std::vector<double> march_line(const Problem& posed, const multigrid::Axis& axis) {
  const Problem problem{.axes = {posed.axes[0]},
                        .order = posed.order,
                        .periods = {{.from = 1, .start = Period::Start::kinked}}};
  const Grid grid(axis);
  Blank blank;
  Stage stage(problem, grid, blank, 1);
  std::vector<double> importance;
  for (const double x : axis.positions())
    importance.push_back(std::exp(problem.axes[0].rounded_growth() * std::abs(x)));
  std::vector<double> masses(axis.unknowns());
  for (const int factor : {1, 2}) {
    const std::vector<TimeStep> steps = time_steps(problem, grid, axis.cells() / 4, factor);
    Fields mass(1);
    mass[0] = Field(grid.layout.doubles());
    mass[0][grid.layout.offset(grid.origin)] = 1;
    Stepper stepper(stage, steps, mass, {.tolerance = 0.03 * posed.accuracy, .adjoint = true});
    stepper.level().stencil.set_importance(0, importance);
    for (const TimeStep& step : steps) {
      stepper.set_step(step);
      stepper.load(0, false);
      stepper.solve({});
      stepper.unload();
    }
    stepper.settle();
    for (int i = 0; i < axis.unknowns(); ++i)
      masses[i] += (factor == 1 ? -1.0 : 4.0) * mass[0][grid.layout.slot(i)];
  }
  // The iteration leaves them not quite symmetric, and their sum not quite 1.
  const double total = 2 * std::accumulate(masses.begin(), masses.end(), 0.0);
  std::vector<double> even(masses.size());
  std::transform(masses.begin(), masses.end(), masses.rbegin(), even.begin(),
                 [&](double left, double right) { return (left + right) / total; });
  return even;
}

}  // namespace

// The cells and two nodes fix a stretched axis.
std::vector<double> line_masses(const Problem& problem, const multigrid::Axis& axis) {
  thread_local std::map<std::array<double, 6>, std::vector<double>> known;
  thread_local std::size_t nodes = 0;
  const std::array<double, 6> key{
      1.0 * axis.cells(), axis.nodes[0], axis.nodes[1], 1.0 * problem.order, problem.axes[0].rounded_growth(),
      problem.accuracy};
  if (const auto found = known.find(key); found != known.end()) return found->second;
  if (nodes > most_remembered) {
    known.clear();
    nodes = 0;
  }
  nodes += axis.nodes.size();
  return known.emplace(key, march_line(problem, axis)).first->second;
}

}  // namespace wicker::pde
