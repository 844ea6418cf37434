#include <algorithm>
#include <array>
#include <memory>

#include "tools/cli/arguments.hpp"
#include "tools/commands/commands.hpp"
#include "tools/commands/validate/presentation.hpp"
#include "tools/commands/validate/tables.hpp"
#include "tools/input/text/words.hpp"
#include "tools/output/sink.hpp"
#include "tools/report/console.hpp"

namespace wicker::tools {
namespace {

using validate::Effort;
using validate::Figure;

struct PublishedTable {
  const char* name;
  const char* title;
  std::vector<Figure> (*recompute)(const std::string& name, const Effort&);
};

std::vector<Figure> smoothing_table(const std::string& name, const Effort& /*effort*/) {
  return validate::smoothing_figures(name);
}

constexpr std::array<PublishedTable, 14> published_tables{{
    {"5.1", "Table 5.1: red-black smoothing with one sweep", smoothing_table},
    {"5.2", "Table 5.2: red-black smoothing with two sweeps", smoothing_table},
    {"6.1", "Table 6.1: multigrid on equidistant grids", validate::cycle_figures},
    {"6.2", "Table 6.2: stretched grids with partial doubling", validate::cycle_figures},
    {"6.3", "Table 6.3: stretched grids with partial quadrupling", validate::cycle_figures},
    {"6.4", "Table 6.4: a general grid in five dimensions", validate::cycle_figures},
    {"lb1", "Livne and Brandt, Table 1: products of relaxations",
     [](auto&, auto&) { return validate::product_figures(); }},
    {"lb2", "Livne and Brandt, Table 2: multicolour relaxation",
     [](auto&, auto&) { return validate::multicolour_figures(); }},
    {"lb3", "Livne and Brandt, Table 3: composite relaxation",
     [](auto&, auto&) { return validate::composite_figures(); }},
    {"prices", "Published option prices",
     [](auto&, auto& effort) { return validate::price_figures(effort); }},
    {"barriers", "Published prices of barrier options",
     [](auto&, auto& effort) { return validate::structured_figures("published-barrier", effort); }},
    {"asians", "Published prices of Asian options",
     [](auto&, auto& effort) { return validate::structured_figures("published-asian", effort); }},
    {"dividends", "Published prices with discrete dividends",
     [](auto&, auto& effort) { return validate::structured_figures("published-dividends", effort); }},
    {"notes", "Published prices of notes",
     [](auto&, auto& effort) { return validate::structured_figures("published-note", effort); }},
}};

constexpr const char* table_names =
    "5.1, 5.2, 6.1 to 6.4, lb1 to lb3, prices, barriers, asians, dividends, notes";

struct ValidateRequest {
  Effort effort;
  std::optional<std::string> only;
  Format format = Format::table;
  std::string report;
};

std::vector<PublishedTable> chosen_tables(const std::optional<std::string>& only) {
  if (!only) return {published_tables.begin(), published_tables.end()};
  std::vector<PublishedTable> chosen;
  for (const std::string_view name : split(*only, ',')) {
    const auto* found = std::ranges::find(published_tables, keyword(name), &PublishedTable::name);
    if (found == published_tables.end()) {
      throw InputError("--only", in_quotes(name) + " is not one of " + table_names);
    }
    chosen.push_back(*found);
  }
  if (chosen.empty()) throw InputError("--only", "needs a table");
  return chosen;
}

ExitStatus run_validate(const ValidateRequest& request) {
  check_option_flags({.threads = request.effort.threads});
  if (!request.report.empty()) report::check_writable("--report", request.report);
  const report::StatusLine status;
  Effort effort = request.effort;
  effort.announce = [&](std::string_view text) { status.show(text); };

  std::vector<validate::Section> sections;
  for (const PublishedTable& table : chosen_tables(request.only)) {
    status.show(table.title);
    const auto& section = sections.emplace_back(
        validate::Section{table.name, table.title, table.recompute(table.name, effort)});
    status.show("");
    print(request.format == Format::json  ? section_json(section)
          : request.format == Format::csv ? section_csv(section, sections.size() == 1)
                                          : section_text(section));
  }
  if (request.format == Format::table) print(summary_text(sections));

  if (!request.report.empty()) {
    const bool cycles =
        std::ranges::any_of(sections, [](const auto& section) { return section.name.starts_with("6."); });
    report::save(request.report,
                 validation_page(sections, cycles ? defect_plots(effort) : std::vector<report::Plot>()));
  }
  return count_all(sections, validate::Verdict::disagrees) == 0 ? ExitStatus::success : ExitStatus::failure;
}

}  // namespace

Command validate_command() {
  const auto request = std::make_shared<ValidateRequest>();
  Command command{"validate", "Recompute the published tables and prices, and compare"};
  command.examples = R"(The exit status is 1 if a figure disagrees, other than as the manual documents.

Examples:
  wicker validate --report validation.html
  wicker validate --only 5.1,prices --csv)";
  command.arguments = {
      flag("--full", request->effort.full,
           "Add the grids of 2 to 16 million unknowns, and the notes on 3 and 5 assets"),
      option("--only", "LIST", request->only, std::string("Some of ") + table_names),
      option("--report", "FILE.html", request->report, "Also write one self-contained page with plots"),
      option("--threads", "N", request->effort.threads, "Default: every core")};
  add_format_arguments(command, request->format);
  command.run = [request] { return run_validate(*request); };
  return command;
}

}  // namespace wicker::tools
