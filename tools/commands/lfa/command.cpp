#include <memory>

#include <wicker/fourier.hpp>

#include "multigrid/fourier/smoothing/table_layout.hpp"
#include "tools/cli/arguments.hpp"
#include "tools/commands/commands.hpp"
#include "tools/commands/lfa/findings.hpp"
#include "tools/commands/lfa/processes.hpp"
#include "tools/output/sink.hpp"
#include "tools/report/console.hpp"

namespace wicker::tools {
namespace {

struct SmoothingRequest {
  fourier::SmoothingProblem problem;
  std::optional<double> omega;
  bool json = false;
};

ExitStatus run_smoothing(const SmoothingRequest& request) {
  const fourier::OptimalSmoothing found = fourier::optimal_smoothing(request.problem);
  std::vector<lfa::Finding> findings{{"mu_1", found.mu_1, "the smoothing factor per sweep at omega = 1"},
                                     {"omega_opt", found.omega_opt, "the omega that minimises it"},
                                     {"mu_opt", found.mu_opt, "the smoothing factor there"},
                                     {"omega_ub", found.omega_ub, "2 / (1 + sqrt(1 - mu_1))"}};
  if (request.omega)
    findings.push_back(
        {"mu", smoothing_factor(request.problem, *request.omega), "the smoothing factor at --omega"});
  lfa::print_findings(findings, std::nullopt, request.json);
  return ExitStatus::success;
}

Command smoothing_command() {
  const auto request = std::make_shared<SmoothingRequest>();
  fourier::SmoothingProblem& problem = request->problem;
  return {.name = "smoothing",
          .summary = "The smoothing factor and optimal omega of red-black Jacobi on sigma - sum c_i d_i^2",
          .examples =
              "Example:\n  wicker lfa smoothing --coefficients 4,1,1 --coarsening 2,1,1 --order 2 --sweeps 2",
          .arguments =
              {option("--coefficients", "LIST", problem.coefficients, "c_i = eps_i / h_i^2, one per axis"),
               option("--coarsening", "LIST", problem.coarsening,
                      "1, 2 or 4, per axis or one for all (default 2)"),
               option("--order", "2|4", problem.order, "Of the stencil (default 2)"),
               option("--sweeps", "N", problem.sweeps, "Per cycle (default 1)"),
               option("--sigma", "VALUE", problem.sigma, "The identity term of a time step (default 0)"),
               option("--omega", "VALUE", request->omega, "Also give the smoothing factor at this omega"),
               flag("--json", request->json, "Print JSON")},
          .run = [request] { return run_smoothing(*request); }};
}

Command table_command() {
  const auto path = std::make_shared<std::string>();
  return {.name = "table",
          .summary = "Regenerate the table of relaxation parameters that is compiled into the library",
          .examples = "Example:\n  wicker lfa table --output data/omega_table.csv",
          .arguments = {option("--output,-o", "FILE", *path, "Default: standard output")},
          .run = [path] {
            if (path->empty()) {
              print(fourier::generate_omega_table());
            } else {
              report::check_writable("--output", *path);
              report::save(*path, fourier::generate_omega_table());
            }
            return ExitStatus::success;
          }};
}

}  // namespace

Command lfa_command() {
  return {.name = "lfa",
          .summary = "Local Fourier analysis of smoothers and two-grid cycles",
          .subcommands = {smoothing_command(), lfa::multicolour_command(), lfa::two_grid_command(),
                          lfa::composite_command(), table_command()}};
}

}  // namespace wicker::tools
