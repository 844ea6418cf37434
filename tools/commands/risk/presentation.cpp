#include "tools/commands/risk/presentation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include <fmt/ranges.h>

#include "tools/input/text/decoder.hpp"
#include "tools/output/digits.hpp"
#include "tools/report/page.hpp"

namespace wicker::tools {
namespace {

using pricing::ByName;
using report::Align;
using report::Table;
using report::Tone;

/// Four digits, or all those before the point.
std::string amount_text(double amount) {
  if (!std::isfinite(amount)) return "unknown";
  return std::abs(amount) >= 1000 && std::abs(amount) < 1e15 ? fmt::format("{:.0f}", amount)
                                                             : fmt::format("{:.4g}", amount + 0.0);
}

/// What keeps the totals from being whole; a sentence each.
std::vector<std::string> caveats_of(const BookRisk& risk) {
  std::vector<std::string> caveats;
  if (risk.failed > 0)
    caveats.push_back(
        fmt::format("Trades that failed, and are in no total: {} of {}.", risk.failed, risk.trades));
  if (risk.not_converged > 0)
    caveats.push_back(
        fmt::format("Trades that missed the tolerance, and count at their best price: {} of {}.",
                    risk.not_converged, risk.trades));
  if (std::ranges::any_of(risk.scenarios, [](const ScenarioTotal& total) { return total.failed > 0; }))
    caveats.emplace_back("A trade that failed in a scenario counts there at today's price.");
  return caveats;
}

Table totals_table(const BookRisk& risk) {
  const pricing::Exposure& sums = risk.exposure;
  Table table{{{"trades"}, {"value"}, {"error"}}};
  std::vector<std::string> cells{std::to_string(risk.trades),
                                 supported_digits(sums.value, sums.error_estimate),
                                 error_digits(sums.error_estimate)};
  const auto add = [&](bool wanted, const char* heading, double amount) {
    if (!wanted) return;
    table.columns.push_back({heading});
    cells.push_back(amount_text(amount));
  };
  add(risk.greeks.rho, "rho", sums.rho);
  add(risk.greeks.theta, "theta", sums.theta);
  table.rows.push_back({cells});
  return table;
}

Table names_table(const BookRisk& risk) {
  const pricing::Exposure& sums = risk.exposure;
  ByName own_gamma;
  for (const auto& [name, row] : sums.gamma) own_gamma[name] = row.at(name);
  const std::array<std::pair<const char*, const ByName*>, 5> columns{{{"delta", &sums.delta},
                                                                      {"cash delta", &sums.cash_delta},
                                                                      {"gamma", &own_gamma},
                                                                      {"vega", &sums.vega},
                                                                      {"dividend rho", &sums.dividend_rho}}};
  Table table{{{"name", Align::left}}};
  std::map<std::string, std::vector<std::string>> rows;
  for (const auto& [heading, column] : columns) {
    if (!column->empty()) table.columns.push_back({heading});
    for (const auto& [name, amount] : *column) {
      rows[name].resize(table.columns.size());
      rows[name].back() = amount_text(amount);
    }
  }
  for (auto& [name, cells] : rows) {
    cells.resize(table.columns.size());
    cells[0] = name;
    table.rows.push_back({cells});
  }
  return table;
}

Table pairs_table(const pricing::ByPair& sums, const char* heading) {
  Table table{{{"name", Align::left}, {"with", Align::left}, {heading}}};
  for (const auto& [name, row] : sums) {
    for (auto other = row.upper_bound(name); other != row.end(); ++other)
      table.rows.push_back({{name, other->first, amount_text(other->second)}});
  }
  return table;
}

Table scenarios_table(const BookRisk& risk) {
  Table table{{{"spots"}, {"vols"}, {"correlation"}, {"profit"}, {"value"}, {"error"}, {"", Align::left}}};
  const auto signed_text = [](double shift, const char* unit) {
    return shift == 0 ? "0" : fmt::format("{:+g}{}", shift, unit);
  };
  for (const ScenarioTotal& total : risk.scenarios) {
    std::vector<std::string> notes;
    if (total.failed > 0) notes.push_back(fmt::format("{} failed", total.failed));
    if (total.not_converged > 0) notes.push_back(fmt::format("{} not converged", total.not_converged));
    table.rows.push_back(
        {{signed_text(100 * total.shift.spots, "%"), signed_text(100 * total.shift.vols, "%"),
          signed_text(total.shift.correlation, ""), supported_digits(total.profit, total.error_estimate),
          supported_digits(total.value, total.error_estimate), error_digits(total.error_estimate),
          fmt::format("{}", fmt::join(notes, ", "))},
         notes.empty()      ? Tone::plain
         : total.failed > 0 ? Tone::alarm
                            : Tone::notice});
  }
  return table;
}

/// The largest in size, from the longest position to the shortest.
report::BarChart exposure_chart(const std::string& title, const ByName& sums, double unit) {
  constexpr std::size_t most_bars = 25;
  report::BarChart chart{sums.size() > most_bars ? fmt::format("{}: the {} largest", title, most_bars)
                                                 : title};
  for (const auto& [name, amount] : sums) {
    if (std::isfinite(amount)) chart.bars.push_back({name, unit * amount, amount_text(unit * amount)});
  }
  std::ranges::stable_sort(chart.bars, std::greater(),
                           [](const report::Bar& bar) { return std::abs(bar.value); });
  chart.bars.resize(std::min(most_bars, chart.bars.size()));
  std::ranges::stable_sort(chart.bars, std::greater(), &report::Bar::value);
  return chart;
}

/// A plot for each kind of shift that varies, with a line for each combination of the others that is among
/// the mildest.
std::vector<report::Plot> profit_plots(const BookRisk& risk) {
  constexpr std::size_t most_lines = 8;
  struct Kind {
    double pricing::Shift::*member;
    const char* name;
    const char* label;
    double unit;
  };
  std::vector<report::Plot> plots;
  for (const Kind& kind :
       {Kind{&pricing::Shift::spots, "spots", "shift of all spots, %", 100},
        Kind{&pricing::Shift::vols, "vols", "shift of all vols, points", 100},
        Kind{&pricing::Shift::correlation, "correlation", "shift of all correlations", 1}}) {
    std::map<std::pair<double, std::string>, std::vector<report::Point>> lines;
    for (const ScenarioTotal& total : risk.scenarios) {
      pricing::Shift others = total.shift;
      others.*kind.member = 0;
      const double size = std::abs(others.spots) + std::abs(others.vols) + std::abs(others.correlation);
      lines[{size, size == 0 ? "all else as today" : shift_text(others)}].push_back(
          {kind.unit * (total.shift.*kind.member), total.profit});
    }
    report::Plot plot{fmt::format("Profit against the {}", kind.name), {kind.label}, {"profit"}};
    for (auto& [key, points] : lines) {
      std::ranges::sort(points, {}, &report::Point::x);
      if (points.size() > 1 && plot.series.size() < most_lines) plot.series.push_back({key.second, points});
    }
    if (!plot.series.empty()) plots.push_back(std::move(plot));
  }
  return plots;
}

void add_remarks(const std::string& heading, const std::vector<Remark>& remarks, report::Page& page) {
  if (!remarks.empty()) page.heading(heading);
  for (const Remark& remark : remarks) page.paragraph(remark.text());
}

}  // namespace

std::string risk_text(const BookRisk& risk) {
  std::string text = to_text(totals_table(risk));
  for (const Table& table :
       {names_table(risk), pairs_table(risk.exposure.correlation, "correlation"), scenarios_table(risk)}) {
    if (!table.rows.empty()) text += '\n' + to_text(table);
  }
  const std::vector<std::string> caveats = caveats_of(risk);
  return caveats.empty() ? text : fmt::format("{}\n{}\n", text, fmt::join(caveats, "\n"));
}

std::string risk_page(const BookRisk& risk, const std::string& book) {
  const pricing::Exposure& sums = risk.exposure;
  report::Page page(book.empty() || book == "-"
                        ? "Risk"
                        : "Risk of " + to_utf8(std::filesystem::path(book).filename().string()));
  for (const std::string& caveat : caveats_of(risk)) page.alert(caveat);
  page.table(totals_table(risk));

  if (const Table names = names_table(risk); !names.rows.empty()) {
    page.heading("Exposure by name");
    std::vector<report::BarChart> charts;
    if (risk.greeks.delta)
      charts.push_back(exposure_chart("Profit if the spot rises by 1%", sums.cash_delta, 0.01));
    if (risk.greeks.vega)
      charts.push_back(exposure_chart("Profit if the vol rises by a point", sums.vega, 0.01));
    page.bar_charts(charts);
    page.table(names);
    page.paragraph(
        "The Greeks are plain derivatives, times quantity: vega and rho are per 1.00, and theta is per year. "
        "Cash delta is delta times spot.");
  }
  for (const auto& [title, pairs] :
       {std::pair("Cross gamma", pairs_table(sums.gamma, "gamma")),
        std::pair("Correlation", pairs_table(sums.correlation, "correlation"))}) {
    if (!pairs.rows.empty()) page.folded_table(title, pairs, false);
  }
  if (!risk.scenarios.empty()) {
    page.heading("Profit and loss over the scenarios");
    const ScenarioTotal worst = std::ranges::min(risk.scenarios, {}, &ScenarioTotal::profit);
    page.paragraph(fmt::format("The worst is {}, with a profit of {}.", shift_text(worst.shift),
                               supported_digits(worst.profit, worst.error_estimate)));
    page.plots(profit_plots(risk));
    page.table(scenarios_table(risk));
  }
  add_remarks("Failures and missed tolerances", risk.problems, page);
  add_remarks("Warnings", risk.warnings, page);
  if (risk.remarks_dropped > 0)
    page.alert(fmt::format("{} more went to standard error only.", risk.remarks_dropped));
  return page.html();
}

}  // namespace wicker::tools
