#include <filesystem>
#include <memory>

#include "tools/book/price_run.hpp"
#include "tools/cli/arguments.hpp"
#include "tools/cli/trade_source.hpp"
#include "tools/commands/commands.hpp"
#include "tools/commands/price/picture.hpp"
#include "tools/input/text/words.hpp"
#include "tools/output/sink.hpp"
#include "tools/report/console.hpp"

namespace wicker::tools {
namespace {

constexpr std::string_view price_examples = R"(Examples:
  wicker price --spots 100,96 --vols 0.2,0.1 --weights 1,-1 --correlation 0.5 --rate 0.1 \
      --strike 2 --maturity 1 --type call
  wicker price trade.json --strike 105 --tol 1e-5 --greeks
  wicker price note.json --market market.json --report note.html
  wicker price book.csv --greeks delta,vega --csv
  wicker price book.jsonl --output prices.jsonl --resume

Exit status: 0 all priced; 1 internal failure or failed write; 2 bad usage or a bad trade;
3 a tolerance was not reached within the limits.)";

struct PriceArguments {
  TradeSource source;
  PriceRequest request;
  std::optional<double> tolerance;
  std::string report;
};

/// Passes the work on, and keeps what came of a single trade.
class Witness final : public Workforce {
 public:
  explicit Witness(Workforce& workforce) : workforce_(workforce) {}

  Outcome price_alone(const Trade& trade, const Settings& settings) override {
    return outcome.emplace(workforce_.price_alone(trade, settings));
  }

  void price_book(BookQueue& queue, const Settings& settings) override {
    workforce_.price_book(queue, settings);
  }

  std::optional<Outcome> outcome;

 private:
  Workforce& workforce_;
};

/// The output is that of a run without a report.
ExitStatus price_and_draw(BookReader& book, const PriceRequest& request, const std::string& path,
                          Workforce& workforce) {
  if (request.resume) throw InputError("--report", "cannot be combined with --resume");
  report::check_writable("--report", path);
  const auto place_of = [](const std::string& file) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(file));
  };
  if (!request.output.empty() && place_of(request.output) == place_of(path))
    throw InputError("--report", "is also the file of --output");
  book.stream().make_rewindable();
  protect_inputs(book, "--report", path);
  const BookEntry entry = book.next().value_or(BookEntry{});
  if (book.next()) throw InputError("--report", "shows one trade; for a book, use wicker risk --report");
  book.rewind();

  Witness witness(workforce);
  const ExitStatus status = price_all(book, request, witness);
  if (!witness.outcome || !witness.outcome->error.empty()) {
    print_message("--report: there is no price, so no page is written");
    return status;
  }
  Result& result = witness.outcome->result;
  entry.add_warnings_to(result.warnings);
  report::save(path, trade_page(entry.trade, result, request.settings.options));
  return status;
}

ExitStatus run_price(PriceArguments& arguments, Workforce& workforce) {
  PriceRequest& request = arguments.request;
  Options& options = request.settings.options;
  const TradeSource& source = arguments.source;
  options.tolerance = arguments.tolerance.value_or(options.tolerance);
  request.must_converge = options.grid.empty() || arguments.tolerance.has_value();
  check_option_flags(options);
  if (source.path.empty() && source.flags.empty()) {
    throw InputError(
        "", "give a file of trades, - for standard input, or a trade as flags; see wicker price --help");
  }
  if (request.resume && request.output.empty()) throw InputError("--resume", "needs --output FILE");
  if (!request.output.empty() && request.format == Format::table) {
    request.format = keyword(request.output).ends_with(".csv") ? Format::csv : Format::json;
  }
  BookReader book(source.path, source.flags, source.input);
  return arguments.report.empty() ? price_all(book, request, workforce)
                                  : price_and_draw(book, request, arguments.report, workforce);
}

}  // namespace

Command price_command(Workforce& workforce) {
  const auto arguments = std::make_shared<PriceArguments>();
  PriceRequest& request = arguments->request;
  Options& options = request.settings.options;
  Command command{"price", "Price a trade or a book of trades", std::string(price_examples)};
  command.arguments = {option("--tol,--tolerance", "TOL", arguments->tolerance,
                              "Relative accuracy of the price (default 1e-4)"),
                       greeks_flag(options.greeks)};
  add_trade_arguments(command, arguments->source);
  add_solver_arguments(command, options);
  add_method_argument(command, options);
  add_grid_arguments(command, options);
  add_format_arguments(command, request.format);
  add_to_group(
      command, "Output",
      {flag("--explain", request.settings.explain, "Show the rotation, grids, levels, omega and cycles"),
       option("--output,-o", "FILE", request.output, "Write JSON Lines, or CSV for a .csv, to a file"),
       flag("--resume", request.resume, "Price only the trades that the output file lacks"),
       option("--report", "FILE.html", arguments->report,
              "For one trade: also write a self-contained page with plots")});
  command.run = [arguments, &workforce] { return run_price(*arguments, workforce); };
  return command;
}

}  // namespace wicker::tools
