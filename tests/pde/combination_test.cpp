// The combination is driven by formulas in place of marches, so that the limit is known exactly.
#include "pde/combination/combination.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "pde/fitted.hpp"

namespace wicker::pde {
namespace {

/// Tends to 1: at fourth order along axis 0, at second in time, and geometrically along the smooth axes.
double modelled_value(const GridTask& task) {
  double value =
      (1 + 30 / std::pow(task.cells[0], 4)) * (1 - 0.2 / std::pow(task.steps * task.step_factor, 2));
  for (std::size_t k = 1; k < task.cells.size(); ++k)
    value *= 1 - 0.02 / static_cast<double>(k * k) * std::pow(0.2, task.cells[k]);
  return value;
}

Regularity with_axes(int axes) { return {.axes = axes, .order = fitted::order_on_one_axis}; }

CombinationRequest request_for(double tolerance) {
  return {.tolerance = tolerance,
          .group_ends = {1},
          .targets = [=](std::span<const double> /*values*/) { return PerGroup{tolerance}; },
          .prior = {.curvature = 1},
          .executor =
              [](std::span<const GridTask> tasks, const KeepGoing& /*keep_going*/) {
                CHECK(std::ranges::is_sorted(tasks, std::greater{}, &GridTask::cost));
                std::vector<std::optional<GridOutcome>> outcomes;
                for (const GridTask& task : tasks)
                  outcomes.emplace_back(GridOutcome{.values = {modelled_value(task)}, .steps = task.steps});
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

}  // namespace
}  // namespace wicker::pde
