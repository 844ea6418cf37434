// The public face of one march.
#include <algorithm>
#include <cmath>

#include <wicker/pde.hpp>

#include "multigrid/cycle/parallel.hpp"
#include "multigrid/grid/field.hpp"
#include "pde/march/march.hpp"

namespace wicker::pde {
namespace {

/// Samples the caller's function on one thread, so that it may throw and need not be thread-safe.
class SampledReward final : public Reward {
 public:
  SampledReward(const StoppingProblem& problem, const Grid& grid)
      : problem_(problem), grid_(grid), point_(grid.axes.size()), values_(grid.layout.doubles()) {}

  void set_time(double t, bool /*smooth*/) override {
    multigrid::for_each_unknown(grid_.layout, [&](const multigrid::MultiIndex& index, std::ptrdiff_t at) {
      for (std::size_t k = 0; k < point_.size(); ++k) point_[k] = grid_.axes[k].positions()[index[k]];
      values_[at] = problem_.reward(point_, t);
      if (!(std::abs(values_[at]) <= 1e100))
        throw InputError("reward", "must be a number of at most 1e100 in size");
    });
  }

  void fill(multigrid::LineRange lines, double* out) const override {
    const std::ptrdiff_t length = grid_.layout.line_length();
    std::copy(values_.data() + lines.first * length, values_.data() + lines.last * length,
              out + lines.first * length);
  }

 private:
  const StoppingProblem& problem_;
  const Grid& grid_;
  std::vector<double> point_;
  multigrid::Field values_;
};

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
  const Problem posed{.axes = std::vector<AxisShape>(discretisation.cells.size()),
                      .schedule = {problem.dates, problem.window},
                      .order = discretisation.order,
                      .covariance = {}};
  const Grid grid(posed, discretisation.cells);
  SampledReward reward(problem, grid);
  const MarchOptions options{
      .tolerance = discretisation.iteration_tolerance,
      .threads = discretisation.threads > 0 ? discretisation.threads : multigrid::default_threads()};
  const GridOutcome outcome =
      march(posed, grid, time_steps(posed.schedule, discretisation.steps, 1, grid.settling_time), reward,
            options)
          .value()
          .outcome;
  return {outcome.values[0], outcome.iteration_error, outcome.steps, outcome.cycles};
}

}  // namespace wicker::pde
