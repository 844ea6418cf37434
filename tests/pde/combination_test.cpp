// The combination is driven by formulas in place of marches, so that the limit is known exactly.
#include "pde/combination/combination.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "pde/combination/directions.hpp"
#include "pde/fitted.hpp"

namespace wicker::pde {
namespace {

/// The factor by which the smooth axes leave the value short.
double smooth_factor(const GridTask& task) {
  double factor = 1;
  for (std::size_t k = 1; k < task.cells.size(); ++k)
    factor *= 1 - 0.02 / std::pow(k, 2) * std::pow(0.2, task.cells[k]);
  return factor;
}

/// Tends to 1: at fourth order along axis 0, at second in time, and geometrically along the smooth axes.
double modelled_value(const GridTask& task) {
  return (1 + 30 / std::pow(task.cells[0], 4)) * (1 - 0.2 / std::pow(task.steps * task.step_factor, 2)) *
         smooth_factor(task);
}

Regularity with_axes(int axes) { return {.axes = axes, .order = fitted::order_on_one_axis}; }

GridOutcome smooth_outcome(const GridTask& task) { return {.values = {modelled_value(task)}}; }

using Formula = std::function<GridOutcome(const GridTask&)>;

CombinationRequest request_for(double tolerance, const Formula& formula = smooth_outcome) {
  return {.tolerance = tolerance,
          .group_ends = {1},
          .targets = [=](std::span<const double> /*values*/) { return PerGroup{tolerance}; },
          .prior = {.curvature = 1},
          .executor =
              [=](std::span<const GridTask> tasks, const KeepGoing& /*keep_going*/) {
                CHECK(std::ranges::is_sorted(tasks, std::greater{}, &GridTask::cost));
                std::vector<std::optional<GridOutcome>> outcomes;
                outcomes.reserve(tasks.size());
                for (const GridTask& task : tasks) outcomes.emplace_back(formula(task));
                return outcomes;
              },
          .keep_going = [] { return true; },
          .max_bytes = 1e9};
}

TEST_CASE("the estimate bounds the error, and a looser tolerance takes fewer grids") {
  for (const int axes : {2, 6, 20}) {
    int grids_before = 0;
    for (const double tolerance : {1e-2, 1e-4, 1e-6}) {
      const Combined combined = combine(with_axes(axes), request_for(tolerance));
      CHECK(combined.ending == Ending::converged);
      CHECK(std::abs(combined.values[0] - 1) <= combined.errors[0]);
      CHECK(combined.errors[0] <= tolerance);
      CHECK(combined.grid_count > grids_before);
      grids_before = combined.grid_count;
    }
  }
}

TEST_CASE("the value is the sum of the grids, with coefficients that add up to 1") {
  const Combined combined = combine(with_axes(5), request_for(1e-6));
  double value = 0;
  double weight = 0;
  for (const SolvedGrid& grid : combined.grids) {
    value += grid.coefficient * modelled_value(grid.task);
    weight += grid.coefficient;
  }
  CHECK(weight == doctest::Approx(1).epsilon(1e-12));
  CHECK(value == doctest::Approx(combined.values[0]).epsilon(1e-12));
}

TEST_CASE("a combination that is stopped keeps an honest estimate") {
  CombinationRequest request = request_for(1e-8);
  request.keep_going = [] { return false; };
  const Combined combined = combine(with_axes(4), request);
  CHECK(combined.ending == Ending::interrupted);
  CHECK(combined.errors[0] > 1e-8);
  CHECK(std::abs(combined.values[0] - 1) <= combined.errors[0]);
}

void check_bounded(const Combined& combined, double tolerance) {
  CAPTURE(tolerance);
  CHECK(combined.ending == Ending::converged);
  CHECK(std::abs(combined.values[0] - 1) <= combined.errors[0]);
  CHECK(combined.errors[0] <= tolerance);
}

Regularity with_free_boundary(int axes) {
  return {.axes = axes, .order = 2, .time = Regularity::Time::follows_cells, .is_analytic = false};
}

/// Errors of second order in space and time, and noise. That is new on each kinked level, and each smooth
/// axis moves it by less than the one before.
Formula free_boundary(double in_space, double in_time, double noisiness, double phase) {
  return [=](const GridTask& task) {
    const double squared_cells = std::pow(task.cells[0], 2);
    double angle = phase + task.cells[0];
    for (std::size_t k = 1; k < task.cells.size(); ++k)
      angle += std::pow(0.5, task.cells[k]) / std::pow(k, 2);
    const double noise = noisiness / squared_cells;
    const double bias = in_space / squared_cells + in_time / std::pow(task.steps * task.step_factor, 2);
    return GridOutcome{.values = {(1 + bias) * smooth_factor(task) + noise * std::sin(angle) / 2},
                       .noise = noise,
                       .steps = task.steps * task.step_factor};
  };
}

TEST_CASE("beside a free boundary the steps follow the cells, and the estimate bounds the noise too") {
  for (const int axes : {1, 2, 5}) {
    for (int phase = 0; phase < 10; ++phase) {
      for (const double tolerance : {1e-3, 1e-4, 1e-5}) {
        CAPTURE(axes);
        CAPTURE(phase);
        const Combined combined =
            combine(with_free_boundary(axes), request_for(tolerance, free_boundary(-0.3, -0.02, 0.5, phase)));
        check_bounded(combined, tolerance);
        for (const SolvedGrid& grid : combined.grids)
          CHECK(grid.task.steps == matching_steps(grid.task.cells[0]));
      }
    }
  }
}

TEST_CASE("noise counts even where every grid gives the same value") {
  const Formula constant = [](const GridTask& task) {
    return GridOutcome{.values = {1}, .noise = 2 / std::pow(task.cells[0], 2)};
  };
  const Combined combined = combine(with_free_boundary(1), request_for(1e-4, constant));
  check_bounded(combined, 1e-4);
  CHECK(combined.errors[0] >= combined.grids.back().outcome.noise);
}

TEST_CASE("errors of space and time that cancel are still counted") {
  const double in_time = std::pow(matching_steps(1024) / 1024.0, 2);
  const Combined combined =
      combine(with_free_boundary(1), request_for(1e-4, free_boundary(-1, in_time, 0, 0)));
  check_bounded(combined, 1e-4);
  CHECK(combined.errors[0] >= 1 / std::pow(combined.grids.back().task.cells[0], 2));
}

Regularity with_kinked_axes(int kinked) {
  return {.axes = kinked, .kinked_axes = kinked, .order = fitted::order_on_several_axes};
}

/// Of third order in the cells of the kinked axes, and of second and third in the steps.
Formula corners(double in_space, double in_time) {
  return [=](const GridTask& task) {
    const double step = 1.0 / (task.steps * task.step_factor);
    const double value =
        (1 + in_space / std::pow(task.cells[0], 3)) * (1 + in_time * step * step * (1 + step));
    return GridOutcome{.values = {value}};
  };
}

TEST_CASE("several kinked axes are refined together, and the estimate bounds their error") {
  for (const int kinked : {2, 3, 4}) {
    for (const double in_time : {-0.2, 0.002, 0.2}) {
      for (const double tolerance : {1e-2, 1e-3, 1e-4}) {
        CAPTURE(kinked);
        CAPTURE(in_time);
        const Combined combined =
            combine(with_kinked_axes(kinked), request_for(tolerance, corners(0.5, in_time)));
        check_bounded(combined, tolerance);
        for (const SolvedGrid& grid : combined.grids)
          CHECK(grid.task.cells[kinked - 1] == grid.task.cells[0]);
      }
    }
  }
}

TEST_CASE("grids that do not yet resolve a feature are not trusted") {
  Regularity regularity = with_kinked_axes(2);
  regularity.resolving_cells = 60;
  const Formula blind_when_coarse = [](const GridTask& task) {
    return GridOutcome{.values = {1 + 0.01 * std::min(std::pow(30.0 / task.cells[0], 4), 1.0)}};
  };
  check_bounded(combine(regularity, request_for(1e-3, blind_when_coarse)), 1e-3);
}

TEST_CASE("when memory ends the refinement of several kinked axes, the estimate still holds") {
  CombinationRequest request = request_for(1e-7, corners(0.5, 0.2));
  request.max_bytes = 2e7;
  const Regularity regularity = with_kinked_axes(4);
  const Combined combined = combine(regularity, request);
  CHECK(combined.ending == Ending::out_of_memory);
  CHECK(std::abs(combined.values[0] - 1) <= combined.errors[0]);
  for (const SolvedGrid& grid : combined.grids) CHECK(regularity.bytes(grid.task) <= request.max_bytes);
}

}  // namespace
}  // namespace wicker::pde
