#include "pde/march/adjoint.hpp"

#include <cmath>

#include "pde/march/origin.hpp"
#include "pde/march/stepper.hpp"

namespace wicker::pde {

using multigrid::Constraint;
using multigrid::Field;
using multigrid::MultiIndex;

bool march_adjoint(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps,
                   const StoppingRule& rule, std::optional<int> derivative_axis, StopObserver& observer,
                   const MarchOptions& options) {
  Stepper stepper(problem, grid, steps,
                  {.tolerance = options.tolerance, .threads = options.threads, .adjoint = true});
  const multigrid::Layout& layout = grid.layout;
  const std::span<const int> along = derivative_axis ? std::span(&*derivative_axis, 1) : std::span<int>();
  for (const NodeWeight& node : origin_weights(problem, grid, steps, along))
    stepper.values()[node.offset] = node.weight;

  auto date_record = rule.dates.rbegin();
  auto obstacle_record = rule.obstacles.rbegin();
  const auto stop_at = [&](double t) {
    Field& mass = stepper.values();
    const std::vector<float>& probability = *date_record++;
    observer.set_time(t, grid.smooths_kinks);
    multigrid::for_each_unknown(layout, [&](const MultiIndex& index, std::ptrdiff_t at) {
      if (probability[at] == 0) return;
      observer.add(index, probability[at] * mass[at]);
      mass[at] *= 1.0 - probability[at];
    });
  };

  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    if (options.keep_going && !options.keep_going()) return false;
    if (step->on_date) stop_at(step->to);
    if (!step->obstacle) {
      stepper.step(*step, Constraint::none);
      continue;
    }
    const std::vector<bool>& binds = *obstacle_record++;
    Field& pins = stepper.level().field;
    for (std::ptrdiff_t i = 0; i < layout.doubles(); ++i) pins[i] = binds[i] ? 0 : -INFINITY;
    stepper.step(*step, Constraint::pinned);
    const Field& absorbed = stepper.absorb();
    const double to_mass = 1 / step->identity();
    observer.set_time(step->to, false);
    multigrid::for_each_unknown(layout, [&](const MultiIndex& index, std::ptrdiff_t at) {
      // Behind the first bound nodes only round-off arrives.
      if (pins[at] == 0 && std::abs(absorbed[at]) * to_mass > 1e-18)
        observer.add(index, absorbed[at] * to_mass);
    });
  }
  stop_at(1);
  return true;
}

}  // namespace wicker::pde
