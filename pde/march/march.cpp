#include "pde/march/march.hpp"

#include <algorithm>
#include <cmath>

#include "multigrid/cycle/parallel.hpp"
#include "pde/march/free_boundary.hpp"
#include "pde/march/origin.hpp"
#include "pde/march/step_kernels.hpp"
#include "pde/march/stepper.hpp"

namespace wicker::pde {
namespace {

using multigrid::Constraint;
using multigrid::Field;
using multigrid::LineRange;

void read_origin(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps, const Field& u,
                 bool with_derivatives, March& result) {
  const auto derivative = [&](std::initializer_list<int> along) {
    double sum = 0;
    for (const NodeWeight& node : origin_weights(problem, grid, steps, along))
      sum += node.weight * u[node.offset];
    return sum;
  };
  result.outcome.values = {derivative({})};
  if (!with_derivatives) return;
  const int axes = grid.layout.axes;
  result.gradient.resize(axes);
  result.hessian.resize(static_cast<std::size_t>(axes) * axes);
  for (int k = 0; k < axes; ++k) {
    if (grid.spreads(k)) continue;
    result.gradient[k] = derivative({k});
    for (int l = 0; l <= k; ++l) {
      if (!grid.spreads(l)) result.hessian[k * axes + l] = result.hessian[l * axes + k] = derivative({k, l});
    }
  }
}

std::vector<LevelTrace> levels_in_use(const multigrid::Hierarchy& hierarchy) {
  std::vector<LevelTrace> levels;
  for (const multigrid::Level& level : hierarchy.levels()) {
    levels.push_back({{}, level.omega});
    for (const multigrid::Axis& axis : level.plan.axes) levels.back().cells.push_back(axis.cells());
  }
  return levels;
}

StoppingRule empty_rule(std::span<const TimeStep> steps, std::ptrdiff_t size) {
  const std::size_t dates = std::ranges::count_if(steps, &TimeStep::on_date) + 1;
  const std::size_t obstacles = std::ranges::count_if(steps, &TimeStep::obstacle);
  return {{dates, std::vector<float>(size)}, {obstacles, std::vector<bool>(size)}};
}

}  // namespace

std::optional<March> march(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps,
                           Reward& reward, const MarchOptions& options) {
  Stepper stepper(problem, grid, steps, {.tolerance = options.tolerance, .threads = options.threads});
  multigrid::Level& level = stepper.level();
  const multigrid::Layout& layout = grid.layout;
  const std::ptrdiff_t origin = layout.offset(grid.origin);
  const TimeStep* longest = &*std::ranges::max_element(steps, {}, &TimeStep::length);

  March result;
  GridOutcome& outcome = result.outcome;
  if (options.record_stopping) result.rule = empty_rule(steps, layout.doubles());
  auto date_record = result.rule.dates.begin();
  auto obstacle_record = result.rule.obstacles.begin();
  const auto for_lines = [&](auto work) {
    multigrid::for_lines(layout, options.threads, [&](LineRange lines, int /*thread*/) { work(lines); });
  };
  const auto stop_at = [&](double t) {
    double* u = stepper.values().data();
    double* gap = level.field.data();
    reward.set_time(t, grid.smooths_kinks);
    for_lines([&](LineRange lines) {
      reward.fill(lines, gap);
      for (auto i = lines.first * layout.line_length(); i < lines.last * layout.line_length(); ++i)
        gap[i] -= u[i];
    });
    outcome.unresolved =
        std::max(outcome.unresolved,
                 unresolved_boundary(problem, grid, t, [&](std::ptrdiff_t at) { return -gap[at]; }));
    const DateStop date{layout, grid.smooths_kinks ? problem.kinked_axes() : 0, gap, u, level.scratch.data()};
    for_lines([&](LineRange lines) { stop_at_date(date, lines); });
    if (options.record_stopping) std::copy_n(date.probability, layout.doubles(), (date_record++)->begin());
  };

  stop_at(1);
  for (const TimeStep& step : steps) {
    if (options.keep_going && !options.keep_going()) return std::nullopt;
    if (step.obstacle) {
      reward.set_time(step.to, false);
      for_lines([&](LineRange lines) { reward.fill(lines, level.field.data()); });
    }
    const bool traced = &step == longest;
    const StepReport report = stepper.step(step, step.obstacle ? Constraint::obstacle : Constraint::none,
                                           traced && options.record_residuals ? &result.residuals : nullptr);
    outcome.cycles += report.cycles;
    outcome.iteration_error += report.error;
    if (traced) outcome.levels = levels_in_use(stepper.hierarchy());
    result.stops_at_once = step.obstacle && level.u[origin] <= level.field[origin];
    if (step.obstacle) outcome.roughness += step_roughness(problem, grid, level, step);
    if (step.obstacle && step.to == problem.schedule.window) {
      outcome.unresolved = unresolved_boundary(problem, grid, step.to, [&](std::ptrdiff_t at) {
        return (level.u[at] - level.field[at]) / step.theta;
      });
    }
    if (step.obstacle && options.record_stopping) {
      std::vector<bool>& binds = *obstacle_record++;
      for (std::ptrdiff_t i = 0; i < layout.doubles(); ++i) binds[i] = level.u[i] <= level.field[i];
    }
    if (step.on_date) stop_at(step.to);
  }
  outcome.steps = static_cast<int>(steps.size());
  read_origin(problem, grid, steps, stepper.values(), options.record_stopping, result);
  return result;
}

double march_bytes(const Problem& problem, const GridTask& task, bool record_stopping) {
  const double dates = static_cast<double>(problem.schedule.dates.size()) + 1;
  const double steps =
      (task.steps * std::sqrt(problem.schedule.kinks.size() + 2) + 6 * dates) * task.step_factor + 2 * dates;
  double per_double = problem.covariance ? 88 : 72;
  if (record_stopping) per_double += sizeof(float) * dates + (problem.schedule.window ? steps / 8 : 0);
  return per_double * grid_doubles(problem, task.cells) + steps * sizeof(TimeStep);
}

}  // namespace wicker::pde
