#include <memory>

#include <fmt/format.h>

#include "tools/cli/arguments.hpp"
#include "tools/cli/trade_source.hpp"
#include "tools/commands/commands.hpp"
#include "tools/commands/converge/presentation.hpp"
#include "tools/output/sink.hpp"
#include "tools/report/console.hpp"

namespace wicker::tools {
namespace {

struct ConvergeRequest {
  TradeSource source;
  converge::StudyOptions study{.pricing = {.tolerance = 1e-5}};
  Format format = Format::table;
  std::string report;
};

converge::Study study_with_progress(const Trade& trade, converge::StudyOptions options) {
  const report::StatusLine status;
  options.on_run = [&](int done, converge::Refinement next) {
    status.show(fmt::format("{} runs done; refining: {}", done, name_of(next)));
  };
  return run_study(trade, options);
}

ExitStatus run_converge(const ConvergeRequest& request) {
  Options limits = request.study.pricing;
  if (limits.grid.empty() && limits.steps > 0) limits.steps = 0;  // Here steps need no grid.
  check_option_flags(limits);
  if (!request.report.empty()) report::check_writable("--report", request.report);

  const BookEntry entry = read_one_trade(request.source, request.report);
  converge::Study study = study_with_progress(entry.trade, request.study);
  for (const std::string& warning : study.trade.warnings) print_message("warning: " + warning);
  entry.add_warnings_to(study.trade.warnings);
  print(request.format == Format::json  ? study_json(study)
        : request.format == Format::csv ? study_csv(study)
                                        : study_text(study));
  if (!request.report.empty()) report::save(request.report, study_page(study));

  if (study.conclusive) return ExitStatus::success;
  print_message("the limits left a sequence too short to show an order; raise --max-seconds or --max-memory");
  return ExitStatus::not_converged;
}

}  // namespace

Command converge_command() {
  const auto request = std::make_shared<ConvergeRequest>();
  converge::StudyOptions& study = request->study;
  Command command{"converge", "Show how the price of one trade converges as space and time are refined"};
  command.examples = R"(--max-seconds is for the whole study. --grid and --steps set where it starts.
Wherever nobody exercises, a simulation runs beside the grids; --method keeps one of the two.

Examples:
  wicker converge trade.json --report study.html
  wicker converge trade.json --reference 6.2298 --max-seconds 10 --csv)";
  command.arguments = {
      option("--reference", "PRICE", study.reference,
             "An independent value (default: a closed form, if one exists)"),
      option("--levels", "N", study.levels, "Runs in each sequence, 3 to 10 (default 5)"),
      option("--tol", "TOL", study.pricing.tolerance,
             "The tightest tolerance of the automatic runs (default 1e-5)"),
      option("--report", "FILE.html", request->report, "Also write one self-contained page with plots")};
  add_format_arguments(command, request->format);
  add_trade_arguments(command, request->source);
  add_solver_arguments(command, study.pricing);
  add_grid_arguments(command, study.pricing);
  add_method_argument(command, study.pricing);
  command.run = [request] { return run_converge(*request); };
  return command;
}

}  // namespace wicker::tools
