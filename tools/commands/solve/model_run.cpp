#include "tools/commands/solve/model_run.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <memory>
#include <random>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "multigrid/solver/checks.hpp"
#include "multigrid/solver/model_problem.hpp"
#include "multigrid/solver/solver.hpp"
#include "tools/output/columns.hpp"
#include "tools/output/digits.hpp"
#include "tools/output/escape.hpp"

namespace wicker::tools {
namespace {

using multigrid::Solution;
using multigrid::SolverStatus;

template <class Work>
double seconds_taken_by(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void refuse_oversize(const ModelRun& run) {
  constexpr double mebibyte = 1 << 20;
  const double bytes = multigrid::bytes_needed(run.problem, run.options);
  if (bytes > static_cast<double>(run.max_bytes)) {
    throw InputError(
        "axes", fmt::format("needs {:.0f} MiB, and --max-memory is {:.0f} MiB", std::ceil(bytes / mebibyte),
                            static_cast<double>(run.max_bytes) / mebibyte));
  }
  // Nested dissection leaves a dense block across the longest axis, which LU takes its cube to factor.
  double unknowns = 1;
  double longest = 1;
  for (const multigrid::Dimension& axis : run.problem.axes) {
    unknowns *= axis.cells;
    longest = std::max<double>(longest, axis.cells);
  }
  if (run.direct && (unknowns > 300'000 || unknowns / longest > 1100)) {
    throw InputError("direct", "takes at most 300000 cells, and 1100 in a slice across the longest axis");
  }
}

DirectOutcome compare_with_direct(const ModelRun& run, const Solution& solution) {
  DirectOutcome outcome;
  std::vector<double> values;
  outcome.seconds = seconds_taken_by([&] { values = multigrid::solve_directly(run.problem); });
  outcome.max_error = multigrid::model_error(run.problem, values);
  for (std::size_t i = 0; i < values.size(); ++i) {
    outcome.max_difference = std::max(std::abs(values[i] - solution.values[i]), outcome.max_difference);
  }
  return outcome;
}

/// The geometric mean over the cycles.
double convergence_factor(const Solution& solution) {
  if (solution.cycles() == 0) return 0;
  return std::pow(solution.residuals.back() / solution.residuals.front(), 1.0 / solution.cycles());
}

std::string_view status_name(SolverStatus status) {
  constexpr std::array<std::string_view, 4> names{"converged", "cycle_limit", "round_off", "diverged"};
  return names.at(static_cast<std::size_t>(status));
}

std::string levels_table(const Solution& solution) {
  std::vector<std::vector<std::string>> rows{{"grid", "unknowns", "omega"}};
  for (const multigrid::LevelReport& level : solution.levels) {
    rows.push_back({fmt::format("{}", fmt::join(level.cells, "x")), std::to_string(level.unknowns),
                    fmt::format("{:.3f}", level.omega)});
  }
  return aligned_table(rows);
}

/// The first and last cycles of a long run.
std::string cycles_table(const Solution& solution) {
  constexpr int shown = 15;
  std::vector<std::vector<std::string>> rows{{"cycle", "residual", "factor"}};
  for (int n = 1; n <= solution.cycles(); ++n) {
    if (n <= shown || n > solution.cycles() - shown) {
      rows.push_back({std::to_string(n), fmt::format("{:.2e}", solution.residuals[n]),
                      fmt::format("{:.3f}", solution.residuals[n] / solution.residuals[n - 1])});
    } else if (n == shown + 1) {
      rows.push_back({"...", "", ""});
    }
  }
  return aligned_table(rows, "r");
}

}  // namespace

multigrid::GridFunction random_guess() {
  const auto random = std::make_shared<std::mt19937>(std::mt19937::default_seed);
  return [random](multigrid::Point) { return std::ldexp(static_cast<double>((*random)()), -32); };
}

ModelOutcome solve_model(const ModelRun& run) {
  multigrid::check_problem(run.problem);
  multigrid::check_options(run.problem, run.options);
  refuse_oversize(run);
  ModelOutcome outcome;
  outcome.seconds = seconds_taken_by([&] { outcome.solution = multigrid::solve(run.problem, run.options); });
  outcome.max_error = multigrid::model_error(run.problem, outcome.solution.values);
  if (run.direct) outcome.direct = compare_with_direct(run, outcome.solution);
  return outcome;
}

std::string outcome_json(const ModelOutcome& outcome) {
  const Solution& solution = outcome.solution;
  std::vector<JsonObject> levels;
  for (const multigrid::LevelReport& level : solution.levels) {
    levels.emplace_back().add("cells", level.cells).add("unknowns", level.unknowns).add("omega", level.omega);
  }
  JsonObject json;
  json.add("cycles", solution.cycles())
      .add("convergence_factor", convergence_factor(solution))
      .add("max_error", outcome.max_error)
      .add("converged", solution.converged())
      .add("seconds", outcome.seconds)
      .add("status", status_name(solution.status))
      .add("residuals", solution.residuals)
      .add("work_counted", solution.work_counted)
      .add("work_estimate", solution.work_estimate)
      .add("levels", levels);
  if (const auto& direct = outcome.direct) {
    json.add("direct", JsonObject()
                           .add("max_error", direct->max_error)
                           .add("max_difference", direct->max_difference)
                           .add("seconds", direct->seconds));
  }
  return json.line();
}

std::string outcome_text(const ModelOutcome& outcome) {
  const Solution& solution = outcome.solution;
  std::vector<std::vector<std::string>> summary{
      {"status", std::string(status_name(solution.status))},
      {"cycles", std::to_string(solution.cycles())},
      {"convergence factor", fmt::format("{:.3f}", convergence_factor(solution))},
      {"max error", fmt::format("{:.2e}", outcome.max_error)},
      {"work per cycle", fmt::format("{:.3f} fine grids counted, {:.3f} estimated", solution.work_counted,
                                     solution.work_estimate)},
      {"time", duration_text(outcome.seconds)}};
  if (const auto& direct = outcome.direct) {
    summary.push_back(
        {"direct solve",
         fmt::format("max error {:.2e}, {:.2e} from the multigrid's solution, {}", direct->max_error,
                     direct->max_difference, duration_text(direct->seconds))});
  }
  return levels_table(solution) + '\n' + cycles_table(solution) + '\n' + aligned_table(summary, "l");
}

std::string shortfall(const ModelRun& run, const Solution& solution) {
  const double residual = solution.residuals.back();
  switch (solution.status) {
    case SolverStatus::converged:
      break;
    case SolverStatus::cycle_limit:
      if (run.options.tolerance == 0) break;
      return fmt::format("the residual is still {:.2g} after {} cycles", residual, solution.cycles());
    case SolverStatus::round_off:
      return fmt::format("round-off stops the residual at {:.2g}, above the tolerance of {}", residual,
                         run.options.tolerance);
    case SolverStatus::diverged:
      return fmt::format("this method diverges: the residual is {:.2g} after {} cycles, and is not falling",
                         residual, solution.cycles());
  }
  return {};
}

}  // namespace wicker::tools
