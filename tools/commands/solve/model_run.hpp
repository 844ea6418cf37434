// What `wicker solve` runs and reports.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <wicker/multigrid.hpp>

namespace wicker::tools {

struct ModelRun {
  multigrid::BoundaryValueProblem problem;
  multigrid::SolverOptions options;
  bool direct = false;
  std::size_t max_bytes = std::size_t{4} << 30;
};

struct DirectOutcome {
  double max_error = 0;
  double max_difference = 0;  ///< From the multigrid's solution.
  double seconds = 0;
};

struct ModelOutcome {
  multigrid::Solution solution;
  double max_error = 0;
  double seconds = 0;
  std::optional<DirectOutcome> direct{};
};

/// Values in [0, 1), the same in every run.
[[nodiscard]] multigrid::GridFunction random_guess();

[[nodiscard]] ModelOutcome solve_model(const ModelRun& run);

[[nodiscard]] std::string outcome_json(const ModelOutcome& outcome);
[[nodiscard]] std::string outcome_text(const ModelOutcome& outcome);

/// Why the solve did not do what it was asked to; empty if it did.
[[nodiscard]] std::string shortfall(const ModelRun& run, const multigrid::Solution& solution);

}  // namespace wicker::tools
