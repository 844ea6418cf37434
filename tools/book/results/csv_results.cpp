#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/book/results/formats.hpp"

namespace wicker::tools {
namespace {

/// Calls `column(name, i, j, value)` for each column of Greeks, with assets counted from 1 and 0 for none. A
/// symmetric matrix has columns for its upper triangle, so even 100 assets fit the width of a spreadsheet.
template <class Column>
void for_each_greek_column(const Greeks& greeks, const GreekSet& wanted, std::size_t assets, Column column) {
  const auto per_asset = [&](std::string_view name, const std::vector<double>& values) {
    for (std::size_t i = 0; i < assets; ++i) column(name, i + 1, 0, i < values.size() ? values[i] : unset);
  };
  const auto per_pair = [&](std::string_view name, const std::vector<std::vector<double>>& values,
                            std::size_t offset) {
    for (std::size_t i = 0; i < assets; ++i) {
      for (std::size_t j = i + offset; j < assets; ++j) {
        column(name, i + 1, j + 1, j < values.size() ? values[i][j] : unset);
      }
    }
  };
  if (wanted.delta) per_asset("delta", greeks.delta);
  if (wanted.gamma) per_pair("gamma", greeks.gamma, 0);
  if (wanted.vega) per_asset("vega", greeks.vega);
  if (wanted.correlation) per_pair("correlation", greeks.correlation, 1);
  if (wanted.rho) column("rho", 0, 0, greeks.rho.value_or(unset));
  if (wanted.dividend_rho) per_asset("dividend_rho", greeks.dividend_rho);
  if (wanted.theta) column("theta", 0, 0, greeks.theta.value_or(unset));
}

}  // namespace

std::string csv_heading(const PriceRequest& request, const BookShape& shape) {
  std::vector<std::string> cells{"id",      "price",    "error_estimate", "converged",
                                 "seconds", "warnings", "error"};
  for_each_greek_column({}, request.settings.options.greeks, shape.assets,
                        [&](std::string_view name, std::size_t i, std::size_t j, double /*value*/) {
                          cells.emplace_back(name);
                          if (i > 0) cells.back() += fmt::format("_{}", i);
                          if (j > 0) cells.back() += fmt::format("_{}", j);
                        });
  if (!request.output.empty()) cells.emplace_back("checkpoint");
  // Excel takes a file for UTF-8 only if it has a byte-order mark, which other readers may trip over.
  return (shape.is_ascii ? "" : "\uFEFF") + csv_row(cells);
}

std::string csv_result(const Trade& trade, const Outcome& outcome, const PriceRequest& request,
                       const BookShape& shape, const std::string& checkpoint) {
  const Result& result = outcome.result;
  std::vector<std::string> cells{csv_text(trade.id), "", "", "", "", "", csv_text(outcome.error)};
  if (outcome.error.empty()) {
    cells = {csv_text(trade.id),
             csv_number(result.price),
             csv_number(result.error_estimate),
             to_json(result.converged),
             csv_number(result.seconds),
             csv_text(fmt::format("{}", fmt::join(result.warnings, " | "))),
             ""};
  }
  for_each_greek_column(
      result.greeks, request.settings.options.greeks, shape.assets,
      [&](std::string_view, std::size_t, std::size_t, double value) { cells.push_back(csv_number(value)); });
  if (!checkpoint.empty()) cells.push_back(checkpoint);
  return csv_row(cells);
}

}  // namespace wicker::tools
