#pragma once

#include "pde/combination/regularity.hpp"
#include "pde/march/march.hpp"
#include "pricing/engine.hpp"
#include "pricing/greeks/bumps.hpp"

namespace wicker::pricing {

/// A trade, ready to be marched on any grid. Every thread and every rank builds the same one.
class GridSolver {
 public:
  GridSolver(CheckedTrade trade, const Options& options, pde::SolverChoice choice = pde::SolverChoice::tuned);
  GridSolver(const GridSolver&) = delete;
  GridSolver& operator=(const GridSolver&) = delete;
  ~GridSolver() = default;

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }
  [[nodiscard]] pde::Regularity regularity() const;
  /// The error of a wall that stands for a daily barrier, which no grid removes.
  [[nodiscard]] double wall_error() const { return wall_error_; }
  /// Whether that leaves the grids too little of the target.
  [[nodiscard]] bool is_wall_too_coarse() const { return is_wall_too_coarse_; }

  /// Solves tasks with the threads and memory of the options. The solver must outlive it.
  [[nodiscard]] pde::Executor executor(const Options& options) const;
  /// The same, but the values of an outcome are the problem's and then the tallies.
  [[nodiscard]] pde::Executor tally_executor(const Options& options) const;
  /// pde::Prior::preview.
  [[nodiscard]] double preview(std::span<const int> cells) const;

  [[nodiscard]] GridReport describe(const pde::GridTask& task, const pde::GridOutcome& outcome) const;
  /// Marches all of a task on its grid, and describes it with its residuals. Empty when abandoned.
  [[nodiscard]] std::optional<GridReport> report(const pde::GridTask& task, int threads,
                                                 const pde::KeepGoing& keep_going) const;

 private:
  [[nodiscard]] std::unique_ptr<const Model> make_model(CheckedTrade trade, const Options& options);
  [[nodiscard]] pde::MarchOptions march_options(int threads, bool for_adjoint,
                                                pde::KeepGoing keep_going) const;
  [[nodiscard]] std::optional<pde::GridOutcome> solve(const pde::GridTask& task, int threads,
                                                      const pde::KeepGoing& keep_going) const;
  [[nodiscard]] std::optional<pde::GridOutcome> count(const pde::GridTask& task, int threads,
                                                      const pde::KeepGoing& keep_going) const;

  double wall_error_ = 0;
  bool is_wall_too_coarse_ = false;
  std::unique_ptr<const Model> model_;
  Outputs outputs_;
  GreekSet by_adjoint_;
  std::vector<Bump> bumps_;
  pde::Problem last_date_;
  pde::SolverChoice choice_;
};

}  // namespace wicker::pricing
