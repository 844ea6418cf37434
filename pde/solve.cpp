// The public face of one march.
#include <algorithm>
#include <cmath>

#include <wicker/pde.hpp>

#include "multigrid/cycle/parallel.hpp"
#include "pde/march/march.hpp"

namespace wicker::pde {
namespace {

/// Samples the caller's function on one thread, so that it may throw and need not be thread-safe.
class SampledReward final : public Observable {
 public:
  SampledReward(const StoppingProblem& problem, const Grid& grid)
      : problem_(problem),
        grid_(grid),
        point_(grid.axes.size()),
        values_(grid.layout.doubles()),
        ones_(grid.layout.doubles()) {}

  void set_view(const View& view) override {
    multigrid::for_each_unknown(grid_.layout, [&](const multigrid::MultiIndex& index, std::ptrdiff_t at) {
      for (std::size_t k = 0; k < point_.size(); ++k)
        point_[k] = view.scales[k] * grid_.axes[k].positions()[index[k]];
      values_[at] = problem_.reward(point_, view.moment.time);
      ones_[at] = 1;
      if (!(std::abs(values_[at]) <= 1e100))
        throw InputError("reward", "must be a number of at most 1e100 in size");
    });
  }

  [[nodiscard]] double unit() const override { return 1; }

  void fill(const Reading& reading, multigrid::LineRange lines, double* out) const override {
    const std::ptrdiff_t length = grid_.layout.line_length();
    for (std::ptrdiff_t at = lines.first * length; at < lines.last * length; ++at)
      out[at] = reading.slope * values_[at] + reading.constant * ones_[at];
  }

 private:
  const StoppingProblem& problem_;
  const Grid& grid_;
  std::vector<double> point_;
  Field values_;
  Field ones_;
};

/// The reward is U, and stopping is a choice of it.
Timeline timeline_of(const StoppingProblem& problem) {
  const Affine reward{.slope = 1};
  Timeline timeline{.weights = {1}};
  for (const double date : problem.dates) timeline.dates.push_back({{date}, date, {Choice{0, reward}}});
  timeline.dates.push_back({{1}, 1, {Choice{0, reward}}});
  if (problem.window) timeline.obstacle = Obstacle{*problem.window, 0, reward};
  return timeline;
}

void require(bool holds, const char* field, const char* cause) {
  if (!holds) throw InputError(field, cause);
}

void check(const StoppingProblem& problem, const Discretisation& grid) {
  require(static_cast<bool>(problem.reward), "reward", "is required");
  double before = 0;
  for (const double date : problem.dates) {
    require(date > before && date < 1, "dates", "must increase, and lie between 0 and 1");
    before = date;
  }
  require(!problem.window || (*problem.window >= 0 && *problem.window < 1), "window",
          "must be at least 0 and below 1");
  require(!problem.window || problem.dates.empty(), "window", "excludes dates");
  require(!grid.cells.empty() && grid.cells.size() <= multigrid::max_axes, "cells",
          "needs 1 to 12 dimensions");
  require(std::ranges::all_of(grid.cells, [](int cells) { return cells >= 4 && cells % 2 == 0; }), "cells",
          "must be even, and at least 4");
  require(GridTask{grid.cells}.nodes() < 1e11, "cells", "make more than 1e11 nodes");
  require(grid.steps >= 1 && grid.steps <= 10'000'000, "steps", "must be from 1 to 10,000,000");
  require(grid.order == 2 || grid.order == 4, "order", "must be 2 or 4");
  require(grid.iteration_tolerance > 0, "iteration_tolerance", "must be positive");
  require(grid.threads >= 0 && grid.threads <= 4096, "threads", "must be from 0 to 4096");
}

}  // namespace

StoppingValue solve(const StoppingProblem& problem, const Discretisation& discretisation) {
  check(problem, discretisation);
  Problem posed{.axes = std::vector<AxisShape>(discretisation.cells.size()),
                .timeline = timeline_of(problem),
                .order = discretisation.order};
  posed.periods = plan_periods(posed);
  const Grid grid(posed, discretisation.cells);
  SampledReward reward(problem, grid);
  const GridTask task{.cells = discretisation.cells,
                      .steps = discretisation.steps,
                      .iteration_tolerance = discretisation.iteration_tolerance,
                      .is_fixed = true};
  const MarchOptions options{.threads = discretisation.threads > 0 ? discretisation.threads
                                                                   : multigrid::default_threads()};
  const GridOutcome outcome = March(posed, grid, reward, task, options).run().value_or(GridOutcome{});
  return {outcome.values[0], outcome.iteration_error, outcome.steps, outcome.cycles};
}

}  // namespace wicker::pde
