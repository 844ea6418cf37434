#pragma once

#include <chrono>
#include <string>

#include "pde/combination/combination.hpp"
#include "pricing/engine/grid_solver.hpp"

namespace wicker::pricing {

/// One call of the pricer: its clock, its limits and its caller's wish to stop, which all its marches share.
class Run {
 public:
  /// `options` must outlive it.
  explicit Run(const Options& options);

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] double seconds() const;
  /// Also reports progress. Once false, it stays so.
  bool keep_going();
  [[nodiscard]] bool cancelled() const { return cancelled_; }

  [[nodiscard]] bool memory_was_short() const { return memory_was_short_; }

  /// Why a combination that missed its target ended, as a value and in words.
  [[nodiscard]] Ending ending_of(pde::Ending ending) const;
  [[nodiscard]] std::string reason_for(Ending ending) const;

  /// The state that keep_going reports.
  void set_progress(const Progress& progress) { progress_ = progress; }
  /// Refines until the solver's outputs meet a tolerance. The first call's progress is the one reported.
  [[nodiscard]] pde::Combined combine(const GridSolver& solver, double tolerance,
                                      const pde::Executor& executor, double max_cost = 1e300);
  /// Refines until the tallies, which follow the value, are within an absolute error.
  [[nodiscard]] pde::Combined count(const GridSolver& solver, double error);

 private:
  [[nodiscard]] pde::CombinationRequest request_for(const GridSolver& solver, double tolerance,
                                                    pde::Executor executor);

  const Options& options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Progress progress_{.error_estimate = INFINITY};
  double last_poll_ = 0;
  double last_report_ = -1;
  bool has_combined_ = false;
  bool cancelled_ = false;
  bool late_ = false;
  bool memory_was_short_ = false;
};

}  // namespace wicker::pricing
