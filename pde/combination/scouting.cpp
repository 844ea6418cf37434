#include "pde/combination/scouting.hpp"

#include <algorithm>
#include <cmath>

#include "pde/combination/estimator.hpp"
#include "pde/march/march.hpp"

namespace wicker::pde {
namespace {

double smooth_axes(const Problem& problem) {
  return static_cast<double>(std::ssize(problem.axes) - problem.kinked_axes());
}

/// How far the scout is from good enough to build on. The more smooth axes there are, the more grids will
/// share its noise.
double excess_error(const Problem& problem, const Scouting& scouting, std::size_t groups) {
  const double smooth = smooth_axes(problem);
  const GridOutcome& outcome = scouting.last->outcome;
  const double noise = boundary_noise(outcome) * std::sqrt(std::min(smooth, 16.0)) / 0.2;
  double excess = std::max((scouting.remaining[0] + outcome.unresolved) / 0.85, noise) / scouting.targets[0];
  for (std::size_t g = 1; g < groups && scouting.last->task.cells[0] < 192; ++g) {
    excess = std::max(excess, scouting.remaining[g] / scouting.targets[g]);
  }
  return excess;
}

// With an obstacle, space and time are refined together, and their errors can cancel between two grids. So
// the error of time is also measured alone, on the coarsest grid.
double time_constant(const Problem& problem, const CombinationRequest& request, GridTask task,
                     const GridOutcome& coarser) {
  task.step_factor = 2;
  const std::optional<GridOutcome> finer = request.executor({&task, 1}, [] { return true; }).front();
  if (!finer || !is_sound(*finer)) return 0;
  // 4/3 is right at second order, which steps may fall short of where g bends.
  const double factor = problem.schedule.kinks.empty() ? 4.0 / 3 : 4;
  return factor * std::abs(finer->values[0] - coarser.values[0]) * std::pow(coarser.steps, 2);
}

GridTask scout_task(const Problem& problem, const CombinationRequest& request, const Effort& effort,
                    int cells) {
  GridTask task{.cells = std::vector<int>(problem.axes.size()), .steps = matching_steps(cells)};
  std::fill_n(task.cells.begin(), problem.kinked_axes(), cells);
  if (!problem.schedule.window) {
    task.steps = first_steps(problem, request.tolerance);
    task.step_factor = effort.step_factor;
  }
  return task;
}

void advance(const Problem& problem, const CombinationRequest& request, SolvedGrid next, Scouting& scouting) {
  if (scouting.last) {
    std::vector<double>& change = scouting.last->outcome.values;
    for (std::size_t n = 0; n < change.size(); ++n) change[n] -= next.outcome.values[n];
    const PerGroup sizes = group_sizes(change, request.group_ends);
    const Rung rung = kinked_rung(problem, next.task.cells[0], scouting.last->task.cells[0]);
    for (std::size_t g = 0; g < max_groups; ++g) {
      const double remained = std::isinf(scouting.remaining[g]) ? 0 : scouting.remaining[g];
      scouting.remaining[g] = remaining_error(g == 0 ? rung : typical(rung), sizes[g], remained);
    }
    scouting.remaining[0] =
        std::max(scouting.remaining[0], least_error(next.outcome, scouting.time_constant));
  }
  scouting.targets = request.targets(group_sizes(next.outcome.values, request.group_ends));
  scouting.cost += next.task.cost();
  scouting.last = std::move(next);
}

}  // namespace

PerGroup group_sizes(std::span<const double> values, std::span<const std::size_t> group_ends) {
  PerGroup sizes{};
  for (std::size_t g = 0, n = 0; g < group_ends.size(); ++g) {
    for (; n < group_ends[g]; ++n) sizes[g] = std::max(sizes[g], std::abs(values[n]));
  }
  return sizes;
}

bool is_sound(const GridOutcome& outcome) {
  return std::isfinite(outcome.iteration_error) &&
         std::ranges::all_of(outcome.values, [](double value) { return std::isfinite(value); });
}

// The multigrid gets a tenth of the target. A grid's coefficient grows with the number of grids above it.
double iteration_tolerance(const Problem& problem, double target, bool first_rung) {
  const double smooth = smooth_axes(problem);
  return (smooth == 0 ? 0.15 : 0.1) * target / (1 + (first_rung ? smooth * smooth : smooth) / 2);
}

// Several kinked axes are too costly to scout far: their combination starts on the second grid, and refines
// time there.
Scouting scout(const Problem& problem, const CombinationRequest& request, const Effort& effort) {
  constexpr int most_scouted = 1024;
  Scouting scouting;
  scouting.remaining.fill(INFINITY);
  scouting.targets = request.targets({});
  int cells = std::max(coarsest_cells(problem, request.tolerance), effort.least_cells / 4);
  for (int count = 1;; ++count) {
    GridTask task = scout_task(problem, request, effort, cells);
    // The first grid only sizes the target, and the second is never built on unless several axes are kinked.
    const bool may_be_first = count > 2 || problem.kinked_axes() > 1;
    const double target = scouting.targets[0];
    task.iteration_tolerance =
        count == 1 ? 2 * target : iteration_tolerance(problem, target, may_be_first) / effort.tightening;
    scouting.obstacle = Ending::out_of_memory;
    if (march_bytes(problem, task, request.has_adjoint) > request.max_bytes) return scouting;
    // Small grids run to their end whatever the time, so that there is a price with an estimate.
    const bool insist = count == 1 || task.cost() < always_finished;
    auto outcome =
        std::move(request.executor({&task, 1}, insist ? [] { return true; } : request.keep_going).front());
    scouting.obstacle = outcome ? Ending::exhausted : Ending::interrupted;
    if (!outcome || !is_sound(*outcome)) return scouting;
    scouting.obstacle.reset();
    if (count == 1 && problem.schedule.window) {
      scouting.time_constant = time_constant(problem, request, task, *outcome);
    }

    advance(problem, request, {std::move(task), std::move(*outcome)}, scouting);
    const double excess = excess_error(problem, scouting, request.group_ends.size());
    const bool enough = excess <= 1 || cells >= most_scouted || scouting.cost > request.max_cost / 16;
    if (problem.kinked_axes() > 1 ? count == 2 : count > 2 && cells >= effort.least_cells && enough)
      return scouting;
    cells = finer_cells(problem, cells, count == 1 || cells < effort.least_cells ? INFINITY : excess);
  }
}

}  // namespace wicker::pde
