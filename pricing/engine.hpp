// What the programs need of the pricer beyond <wicker/pricing.hpp>. Not installed.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <wicker/pricing.hpp>

#include "pde/grid_task.hpp"
#include "pde/march/solver_choice.hpp"

namespace wicker::pricing {

struct LevelReport {
  std::vector<int> cells;
  double omega = 1;
};

/// One grid of a run. The levels and the residual history are those of its longest time step.
struct GridReport {
  std::vector<int> cells;  ///< Per axis; 0 for a frozen axis.
  double unknowns = 0;
  double mesh_width = 0;  ///< Of axis 0, at the origin.
  int steps = 0;
  double coefficient = 1;  ///< Its weight in the combination.
  double price = 0;
  double cycles_per_step = 0;
  std::vector<LevelReport> levels;
  std::vector<double> residuals;  ///< After each cycle; filled by solve_fixed_grid only.
};

/// How a price was reached.
struct Explanation {
  /// A, one row per asset and one column per axis: log S = log F + A x - |A|^2 t / 2. A geometric basket is
  /// itself lognormal, and has one row.
  std::vector<std::vector<double>> loadings;
  std::vector<GridReport> grids;  ///< Empty when nothing is random.
};

struct Hooks {
  pde::Executor executor{};  ///< Solves the grids; threads of this process when empty.
  Explanation* explanation = nullptr;
  pde::SolverChoice solver = pde::SolverChoice::tuned;
  bool* memory_was_short = nullptr;  ///< Set if the limit on memory bore on the choice of grids.
  bool wants_outlook = true;         ///< A note's chances take a further, coarser run.
};

[[nodiscard]] Result price(const Trade& trade, const Options& options, const Hooks& hooks);

/// The other end of an Executor: solves the tasks that `price` hands out for the same trade and options,
/// to the same bits, with options.threads threads.
[[nodiscard]] pde::Executor grid_worker(const Trade& trade, const Options& options);

/// Marches on options.grid with options.steps, with no error estimate and the multigrid converged to
/// round-off. Empty when options.max_seconds passes or the run is cancelled; throws InputError when the grid
/// needs more than options.max_memory.
[[nodiscard]] std::optional<GridReport> solve_fixed_grid(const Trade& trade, const Options& options);

/// Where a convergence study starts. Doubling every axis is a proper refinement, but costs 2^axes.
struct StudyStart {
  std::vector<int> cells;  ///< Empty when nothing is random.
  int kinked_axes = 0;     ///< The leading axes, which carry the kinks; along the rest the value is smooth.
  int steps = 0;
};
[[nodiscard]] StudyStart study_start(const Trade& trade, const Options& options);

}  // namespace wicker::pricing
