#pragma once

#include "pde/march/march.hpp"
#include "pricing/engine.hpp"
#include "pricing/greeks/outputs.hpp"

namespace wicker::pricing {

/// A trade, ready to be marched on any grid. Every thread and every rank builds the same one.
class GridSolver {
 public:
  GridSolver(CheckedTrade trade, const Options& options, pde::SolverChoice choice = pde::SolverChoice::tuned);
  GridSolver(const GridSolver&) = delete;
  GridSolver& operator=(const GridSolver&) = delete;
  ~GridSolver() = default;

  [[nodiscard]] const Model& model() const { return model_; }
  /// Leaves out the Greeks that the adjoint cannot give for this trade.
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }

  /// Solves tasks with the threads and memory of the options. The solver must outlive it.
  [[nodiscard]] pde::Executor executor(const Options& options) const;
  [[nodiscard]] GridReport describe(const pde::GridTask& task, const pde::GridOutcome& outcome) const;
  /// Marches a task, and describes it with its residuals. Empty when abandoned.
  [[nodiscard]] std::optional<GridReport> report(const pde::GridTask& task, int threads,
                                                 const pde::KeepGoing& keep_going) const;

 private:
  [[nodiscard]] std::optional<pde::GridOutcome> solve(const pde::GridTask& task, int threads,
                                                      const pde::KeepGoing& keep_going) const;

  Model model_;
  Outputs outputs_;
};

}  // namespace wicker::pricing
