#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>

#include "tools/book/lookahead.hpp"
#include "tools/book/price_run.hpp"
#include "tools/book/risk/risk_records.hpp"
#include "tools/book/risk/risk_workload.hpp"
#include "tools/cli/arguments.hpp"
#include "tools/cli/trade_source.hpp"
#include "tools/commands/commands.hpp"
#include "tools/commands/risk/presentation.hpp"
#include "tools/output/sink.hpp"
#include "tools/report/console.hpp"

namespace wicker::tools {
namespace {

struct RiskRequest {
  TradeSource source{.input = {.is_summed = true}};
  Settings settings{.options = {.greeks = usual_risk_greeks}, .wants_outlook = false};
  pricing::ShiftLists shifts;
  Format format = Format::table;
  std::string report;
};

/// A book that streams from its file, with problems and a line of progress on standard error.
class StreamedRisk final : public RiskWorkload {
 public:
  StreamedRisk(Lookahead& entries, const GreekSet& greeks, std::vector<pricing::Shift> shifts)
      : RiskWorkload(greeks, std::move(shifts), [this](const std::string& message) { say(message); }),
        entries_(entries) {}

  void show_progress() override {
    const std::lock_guard lock(terminal_);
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    if (seconds < next_draw_) return;
    next_draw_ = seconds + 0.1;
    status_.show(fmt::format("{:.1f} s, at trade {}", seconds, started_.load()));
  }

 private:
  std::optional<BookEntry> next_entry() override {
    if (entries_.has_more()) ++started_;
    return entries_.next();
  }

  bool entry_would_wait() override { return entries_.would_wait(); }

  void say(const std::string& message) {
    const std::lock_guard lock(terminal_);
    status_.show("");
    print_message(message);
  }

  Lookahead& entries_;
  std::atomic<std::size_t> started_ = 0;
  std::mutex terminal_;
  report::StatusLine status_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_draw_ = 0.5;
};

/// Throws for a book that breaks off, of which a total would mislead.
BookRisk risk_of(BookReader& book, Settings settings, std::vector<pricing::Shift> shifts,
                 Workforce& workforce) {
  Lookahead entries(book);
  StreamedRisk workload(entries, settings.options.greeks, std::move(shifts));
  BookQueue queue(workload);
  settings.options.progress = [&](const Progress&) {
    workload.show_progress();
    return true;
  };
  workforce.price_book(queue, settings);
  queue.rethrow();
  entries.rethrow();
  return workload.risk();
}

std::vector<pricing::Shift> shifts_of(const RiskRequest& request) {
  try {
    return all_shifts(request.shifts);
  } catch (const InputError& error) {
    throw as_flag_error(error);
  }
}

ExitStatus run_risk(const RiskRequest& request, Workforce& workforce) {
  const TradeSource& source = request.source;
  check_option_flags(request.settings.options);
  if (source.path.empty() && source.flags.empty())
    throw InputError("", "give a file of trades, or - for standard input; see wicker risk --help");
  if (!request.report.empty()) report::check_writable("--report", request.report);
  BookReader book(source.path, source.flags, source.input);
  protect_inputs(book, "--report", request.report);

  const BookRisk risk = risk_of(book, request.settings, shifts_of(request), workforce);
  for (const Remark& warning : risk.warnings) print_message("warning: " + warning.text());
  print(request.format == Format::json  ? risk_json(risk)
        : request.format == Format::csv ? risk_csv(risk)
                                        : risk_text(risk));
  if (!request.report.empty()) report::save(request.report, risk_page(risk, source.path));
  return risk.status;
}

}  // namespace

Command risk_command(Workforce& workforce) {
  const auto request = std::make_shared<RiskRequest>();
  Options& options = request->settings.options;
  Command command{"risk", "Sum a book's value and Greeks by name, and revalue it under scenarios"};
  command.examples =
      R"(Each trade counts times its quantity. The scenarios are all combinations of the shifts.

Examples:
  wicker risk book.csv --market market.json
  wicker risk book.csv --market market.json --shift-spots=-10%,0,10% --shift-vols=0,5% --report risk.html

Exit status: as for wicker price. The totals are printed even so, and say what they lack.)";
  Argument greeks = greeks_flag(options.greeks);
  greeks.help = "All the Greeks, or some (default delta,gamma,vega,rho,theta)";
  command.arguments = {
      option("--tol,--tolerance", "TOL", options.tolerance, "Relative accuracy of each price (default 1e-4)"),
      std::move(greeks)};
  add_to_group(command, "Scenarios",
               {option("--shift-spots", "LIST", request->shifts.spots, "Relative, such as -10%,0,10%"),
                option("--shift-vols", "LIST", request->shifts.vols, "Added to every vol, such as -5%,5%"),
                option("--shift-correlation", "LIST", request->shifts.correlation, "Added to every pair")});
  add_trade_arguments(command, request->source);
  add_solver_arguments(command, options);
  add_method_argument(command, options);
  add_format_arguments(command, request->format);
  add_to_group(
      command, "Output",
      {option("--report", "FILE.html", request->report, "Also write one self-contained page with charts")});
  command.run = [request, &workforce] { return run_risk(*request, workforce); };
  return command;
}

}  // namespace wicker::tools
