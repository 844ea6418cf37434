#include "pde/combination/scouting.hpp"

#include <algorithm>
#include <cmath>

#include "pde/fitted.hpp"
#include "pde/grid.hpp"

namespace wicker::pde {
namespace {

constexpr int most_scouted_cells = 1024;
/// The shares of the target that the kinked axes aim at: by themselves, on the grid that smooth axes build
/// on, and in the end beside those.
constexpr double share_alone = 0.9;
constexpr double share_of_first_grid = 0.6;
constexpr double share_beside_smooth_axes = 0.4;
/// The share that the steps aim at where they follow the cells.
constexpr double share_of_steps = 0.5;
/// The share that the noise of the first grid may take, which all grids above it inherit.
constexpr double share_of_noise = 0.45;
/// An error below this share of the target is not looked into.
constexpr double negligible_share = 0.01;

/// The error of the last grid along the kinked axes, as a multiple of a share of the target. The other
/// outputs are noisy, and only a doubling of the cells shows their trend.
double excess_error(const Scouting& scouting, double share, std::size_t groups) {
  double excess = 0;
  for (std::size_t g = 0; g < groups; ++g) {
    const double own = scouting.foresight.scouted[g].error / (share * scouting.targets[g]);
    excess = std::max(excess, g > 0 && own > 1 ? INFINITY : own);
  }
  return excess;
}

/// Whether smooth axes may build on a grid that misses the target, since grids with those axes frozen remove
/// its error cheaply. The surpluses of other outputs, and all beside a wall, have a noise that no grid
/// measures.
bool builds_on_coarse_grid(const Regularity& regularity, const CombinationRequest& request) {
  return regularity.smooth_axes() > 0 && !regularity.has_wall && request.group_ends.size() == 1;
}

/// How far the last grid is from good enough to build on. The more smooth axes there are, the more grids will
/// share its noise.
double shortfall(const Regularity& regularity, const CombinationRequest& request, const Scouting& scouting,
                 const SolvedGrid& last) {
  const double smooth = regularity.smooth_axes();
  const double noise = fitted::noise_deviations * fitted::surplus_noise * last.outcome.noise *
                       std::sqrt(std::min(smooth, 16.0)) / (share_of_noise * scouting.targets[0]);
  if (builds_on_coarse_grid(regularity, request))
    return std::max(noise, excess_error(scouting, fitted::targets_on_coarse_grid, 1));
  // Other outputs may be too costly to resolve, which the combination decides.
  const std::size_t groups = last.task.cells[0] < most_scouted_cells / 4 ? request.group_ends.size() : 1;
  return std::max(noise, excess_error(scouting, smooth > 0 ? share_of_first_grid : share_alone, groups));
}

// Where space and time are refined together, their errors can cancel between two grids. So the error of time
// is also measured alone, on a coarse grid: by halving its steps, or doubling them if they are few.
double time_constant(const CombinationRequest& request, const SolvedGrid& solved) {
  constexpr int fewest_to_halve = 20;
  GridTask task = solved.task;
  task.steps = task.steps < fewest_to_halve ? 2 * task.steps : (task.steps + 1) / 2;
  const std::optional<GridOutcome> other = request.executor({&task, 1}, [] { return true; }).front();
  if (!other || !is_sound(task, *other, 0)) return 0;
  return fitted::safety * std::abs(other->values[0] - solved.outcome.values[0]) *
         std::pow(std::min(other->steps, solved.outcome.steps), fitted::order_in_time_under_obstacle);
}

void advance(const Regularity& regularity, const CombinationRequest& request, const SolvedGrid& next,
             Scouting& scouting) {
  if (scouting.last) {
    std::vector<double>& change = scouting.last->outcome.values;
    for (std::size_t n = 0; n < change.size(); ++n) change[n] -= next.outcome.values[n];
    const PerGroup sizes = group_sizes(change, request.group_ends);
    const double fall = kinked_fall(regularity, next.task.cells[0], scouting.last->task.cells[0]);
    Tails& tails = scouting.foresight.scouted;
    for (std::size_t g = 0; g < max_groups; ++g) {
      tails[g] = tail_after(kinked_fall_of(regularity, g, fall), sizes[g],
                            std::isinf(tails[g].error) ? Tail{} : tails[g], safety_of(g));
    }
    tails[0].error = scouting.foresight.error_of(next.task.cells[0], next.outcome, tails[0].error);
  }
  scouting.targets = request.targets(next.outcome.values);
  scouting.cost += next.task.cost();
  scouting.last = next;
}

// The errors are distances from the finest polynomial, and never rise with the level. Unless two levels in a
// row come close to that, it is itself in doubt by as much as the last of them.
std::vector<double> preview_axis(const Direction& direction, int finest, std::vector<int> cells,
                                 const Prior& prior, double negligible) {
  const auto value = [&](int on_axis) {
    cells[direction.axis] = on_axis;
    return prior.preview(cells);
  };
  const double limit = value(finest);
  std::vector<double> errors;
  for (const Direction::Level& level : direction.levels) {
    if (level.size >= finest) break;
    errors.push_back(std::abs(value(level.size) - limit));
    if (errors.size() > 1 && std::max(errors.back(), errors[errors.size() - 2]) < negligible) break;
  }
  for (std::size_t level = errors.size() - 1; level-- > 0;)
    errors[level] = std::max(errors[level], errors[level + 1]);
  if (errors.back() >= negligible) errors.push_back(errors.back() / 2);
  std::erase_if(errors, [&](double error) { return !(error >= negligible); });
  return errors;
}

}  // namespace

bool is_sound(const GridTask& task, const GridOutcome& outcome, double target) {
  return outcome.iteration_error <= std::max(100 * task.iteration_tolerance, target) &&
         std::ranges::all_of(outcome.values, [](double value) { return std::isfinite(value); });
}

// The multigrid gets a tenth of the target. A grid's coefficient grows with the number of grids above it.
double iteration_tolerance(const Regularity& regularity, double target, bool first_level) {
  const double smooth = regularity.smooth_axes();
  return 0.1 * target / (1 + (first_level ? smooth * smooth : smooth) / 2);
}

// Three grids show the order. Where the combination builds on the second, it solves the third itself. Several
// kinked axes are too costly to scout beyond the second.
Scouting scout(const Regularity& regularity, const CombinationRequest& request, const Effort& effort) {
  Scouting scouting;
  scouting.foresight.scouted.fill({INFINITY});
  scouting.foresight.aliasing = [&](int cells, double value) {
    return regularity.aliasing(cells) *
           std::min(request.prior.curvature, fitted::most_curvature_per_value * std::abs(value));
  };
  scouting.targets = request.targets({});
  const bool several = regularity.kinked_axes > 1;
  const int fewest = builds_on_coarse_grid(regularity, request) ? 2 : 3;
  int cells = std::max(coarsest_cells(regularity, request.tolerance), effort.least_cells / 4);
  for (int count = 1;; ++count) {
    GridTask task =
        kinked_task(regularity, cells, first_steps(regularity, request.tolerance), effort.step_factor);
    std::ranges::copy(effort.smooth_cells, task.cells.begin() + regularity.kinked_axes);
    // The first grid only sizes the target.
    const double target = scouting.targets[0];
    task.iteration_tolerance =
        count == 1 ? target : iteration_tolerance(regularity, target, true) / effort.tightening;
    scouting.stopped = Ending::out_of_memory;
    if (regularity.bytes(task) > request.max_bytes) return scouting;
    // Small grids run to their end whatever the time, so that there is a price with an estimate.
    const bool insist = count == 1 || task.cost() < always_finished;
    auto outcome =
        std::move(request.executor({&task, 1}, insist ? [] { return true; } : request.keep_going).front());
    scouting.stopped = outcome ? Ending::exhausted : Ending::interrupted;
    if (!outcome || !is_sound(task, *outcome, target)) return scouting;
    scouting.stopped.reset();
    const SolvedGrid solved{std::move(task), std::move(*outcome)};
    if (count == (regularity.kinked_axes > 3 ? 1 : 2) && regularity.time == Regularity::Time::follows_cells)
      scouting.foresight.time_constant = time_constant(request, solved);

    advance(regularity, request, solved, scouting);
    scouting.count = count;
    scouting.needs = {
        excess_error(scouting, regularity.smooth_axes() > 0 ? share_beside_smooth_axes : share_alone,
                     request.group_ends.size()),
        std::pow(scouting.foresight.time_constant / (share_of_steps * scouting.targets[0]),
                 1 / fitted::order_in_time_under_obstacle)};
    const double lack = count == 1 || cells < effort.least_cells
                            ? INFINITY
                            : shortfall(regularity, request, scouting, solved);
    const bool enough = lack <= 1 || cells >= most_scouted_cells || scouting.cost > request.max_cost / 16;
    if (several ? count == 2 : count >= fewest && cells >= effort.least_cells && enough) return scouting;
    cells = finer_cells(regularity, cells, lack);
  }
}

// A kink that folds back along an axis escapes a few nodes, however well they agree. The axes come strongest
// first, and one whose variance is negligible cannot fold it.
std::vector<std::vector<double>> preview_smooth_axes(const Regularity& regularity,
                                                     const Directions& directions, const Prior& prior,
                                                     double target) {
  constexpr int always_previewed = 2;
  constexpr int most_previewed = 12;
  std::vector<std::vector<double>> previews(directions.size());
  if (!prior.preview || !directions.starts_frozen()) return previews;
  const GridIndex first = directions.first_index();
  for (std::size_t j = 0; j < directions.size(); ++j) {
    const int rank = directions[j].axis - regularity.kinked_axes;
    if (!directions.is_smooth(j) || rank >= most_previewed) continue;
    const double effect = prior.curvature * prior.variance_share(directions.task(moved(first, j, 1)).cells);
    if (rank >= always_previewed && effect < target) continue;
    previews[j] = preview_axis(directions[j], max_polynomial_cells, directions.task(first).cells, prior,
                               negligible_share * target);
  }
  return previews;
}

}  // namespace wicker::pde
