#include <memory>

#include <fmt/ranges.h>

#include "pricing/desk/implied.hpp"
#include "tools/cli/arguments.hpp"
#include "tools/cli/trade_source.hpp"
#include "tools/commands/commands.hpp"
#include "tools/input/text/words.hpp"
#include "tools/output/columns.hpp"
#include "tools/output/digits.hpp"
#include "tools/output/escape.hpp"
#include "tools/output/sink.hpp"
#include "tools/report/console.hpp"

namespace wicker::tools {
namespace {

struct ImpliedRequest {
  TradeSource source;
  Options options;
  std::optional<double> price;
  std::optional<pricing::Unknown> unknown;
  std::vector<double> between;
  Format format = Format::table;
};

pricing::Implied solve_with_progress(const Trade& trade, const pricing::ImpliedQuestion& question,
                                     Options options) {
  const report::StatusLine status;
  options.progress = [&](const Progress& progress) {
    if (progress.seconds > 0.2)
      status.show(fmt::format("solving for the {}: a price has taken {:.1f} s", name_of(question.unknown),
                              progress.seconds));
    return true;
  };
  try {
    return solve_implied(trade, question, options);
  } catch (const InputError& error) {
    throw error.field() == "price" || error.field() == "between" ? as_flag_error(error) : error;
  }
}

std::string implied_output(const std::string& id, std::string_view unknown, const pricing::Implied& implied,
                           Format format) {
  const pricing::Root& chosen = implied.chosen;
  if (format == Format::table) {
    return aligned_table({{"id", std::string(unknown), "error"},
                          {id, supported_digits(chosen.x, chosen.error), error_digits(chosen.error)}});
  }
  if (format == Format::csv) {
    return "id,for,implied,error_estimate,converged,warnings\n" +
           csv_row({csv_text(id), csv_text(unknown), csv_number(chosen.x), csv_number(chosen.error),
                    to_json(implied.converged),
                    csv_text(fmt::format("{}", fmt::join(implied.warnings, "; ")))});
  }
  std::vector<JsonObject> solutions(implied.solutions.size());
  for (std::size_t k = 0; k < solutions.size(); ++k)
    solutions[k].add("implied", implied.solutions[k].x).add("error_estimate", implied.solutions[k].error);
  return JsonObject()
      .add("id", id)
      .add("for", unknown)
      .add("implied", chosen.x)
      .add("error_estimate", chosen.error)
      .add("converged", implied.converged)
      .add("solutions", solutions)
      .add("warnings", implied.warnings)
      .line();
}

ExitStatus run_implied(const ImpliedRequest& request) {
  if (!request.price) throw InputError("--price", "is required");
  if (!request.unknown) throw InputError("--for", "is required: vol, correlation, strike or coupon");
  const pricing::ImpliedQuestion question{*request.unknown, *request.price, request.between};
  check_option_flags(request.options);
  const BookEntry entry = read_one_trade(request.source);
  pricing::Implied implied = solve_with_progress(entry.trade, question, request.options);
  for (const std::string& warning : implied.warnings) print_message("warning: " + warning);
  entry.add_warnings_to(implied.warnings);
  print(implied_output(entry.trade.id, name_of(question.unknown), implied, request.format));
  return implied.converged ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace

Command implied_command() {
  const auto request = std::make_shared<ImpliedRequest>();
  Command command{"implied", "Solve for the vol, correlation, strike or coupon that gives a price"};
  command.examples =
      R"(It finds one number that all assets, pairs or dates share. The trade may leave that field out.
--max-seconds is for each price.

Examples:
  wicker implied trade.json --price 6.5 --for vol
  wicker implied note.json --market market.json --price 98.5% --for coupon --json

Exit status: as for wicker price; 2 also if no value gives the price, or a whole range does.)";
  command.arguments = {
      option("--price", "PRICE", request->price, "The price to match; of one unit, whatever the quantity"),
      {Argument::Kind::option, "--for", "FIELD", "vol, correlation, strike or coupon",
       [&unknown = request->unknown](const std::string& text) {
         unknown = pricing::unknown_named(keyword(text));
       }},
      option("--between", "LOW,HIGH", request->between, "Search only this range"),
      option("--tol,--tolerance", "TOL", request->options.tolerance,
             "Relative accuracy of each price (default 1e-4)")};
  add_trade_arguments(command, request->source);
  add_solver_arguments(command, request->options);
  add_method_argument(command, request->options);
  add_format_arguments(command, request->format);
  command.run = [request] { return run_implied(*request); };
  return command;
}

}  // namespace wicker::tools
