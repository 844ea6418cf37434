#include "tools/commands/lfa/findings.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/output/escape.hpp"
#include "tools/output/sink.hpp"
#include "tools/report/table.hpp"

namespace wicker::tools::lfa {
namespace {

using report::Align;

JsonObject symbol_json(const fourier::Symbol& symbol) {
  std::vector<std::vector<double>> real;
  std::vector<std::vector<double>> imaginary;
  for (const auto& row : symbol.entries) {
    real.emplace_back();
    imaginary.emplace_back();
    for (const std::complex<double> entry : row) {
      real.back().push_back(entry.real());
      imaginary.back().push_back(entry.imag());
    }
  }
  return JsonObject()
      .add("frequencies", symbol.row_frequencies)
      .add("real", real)
      .add("imaginary", imaginary);
}

report::Table symbol_table(const fourier::Symbol& symbol) {
  const auto label = [](const std::vector<double>& theta) {
    return fmt::format("({:.3f})", fmt::join(theta, ", "));
  };
  const auto rounded = [](double x) { return std::round(x * 1e4) / 1e4 + 0.0; };
  report::Table table{{{"to \\ from", Align::left}}};
  for (const auto& theta : symbol.column_frequencies) table.columns.push_back({label(theta)});
  for (std::size_t row = 0; row < symbol.entries.size(); ++row) {
    table.rows.push_back({{label(symbol.row_frequencies[row])}});
    for (const std::complex<double> entry : symbol.entries[row]) {
      table.rows.back().cells.push_back(
          fmt::format("{:.4f}{:+.4f}i", rounded(entry.real()), rounded(entry.imag())));
    }
  }
  return table;
}

report::Table findings_table(const std::vector<Finding>& findings) {
  const bool run =
      std::ranges::any_of(findings, [](const Finding& finding) { return finding.observed.has_value(); });
  report::Table table{{{"measure", Align::left}, {"predicted"}, {"meaning", Align::left}}};
  if (run) table.columns.insert(table.columns.begin() + 2, {"observed"});
  for (const Finding& finding : findings) {
    const auto text = [&](double value) {
      return value < 1e6 ? fmt::format("{:.{}f}", value, finding.decimals) : fmt::format("{:.3e}", value);
    };
    std::vector<std::string> cells{finding.name, text(finding.value), finding.meaning};
    if (run) cells.insert(cells.begin() + 2, finding.observed ? text(*finding.observed) : "");
    table.rows.push_back({cells});
  }
  return table;
}

}  // namespace

void print_findings(const std::vector<Finding>& findings, const std::optional<fourier::Symbol>& symbol,
                    bool json) {
  if (!json)
    return print(to_text(findings_table(findings)) + (symbol ? '\n' + to_text(symbol_table(*symbol)) : ""));
  JsonObject object;
  for (const Finding& finding : findings) {
    object.add(finding.name, finding.value);
    if (finding.observed) object.add("observed_" + finding.name, finding.observed);
  }
  if (symbol) object.add("symbol", symbol_json(*symbol));
  print(object.line());
}

}  // namespace wicker::tools::lfa
