#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <wicker/pricing.hpp>

#include "tools/commands/validate/published_data.hpp"
#include "tools/commands/validate/tables.hpp"
#include "tools/input/syntax/json.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/trade_reader.hpp"

namespace wicker::tools::validate {
namespace {

Value member_of(const Value& row, std::string_view key, const Value& otherwise = {}) {
  const auto& members = std::get<Value::Object>(row.data);
  const auto found = std::ranges::find(members, key, &Member::key);
  return found == members.end() ? otherwise : found->value;
}

/// A price agrees if it converged, and is within the source's own accuracy plus the target that was asked
/// for.
Figure price_figure(const Value& row, const Effort& effort) {
  const Trade trade = TradeReader().read(member_of(row, "trade"));
  const double printed = std::get<double>(member_of(row, "price").data);
  const Options options{.tolerance = std::get<double>(member_of(row, "tol", {Options().tolerance}).data),
                        .threads = effort.threads};
  effort.announce("Price " + trade.id);
  const Result result = price(trade, options);

  // The target of a very small price has a floor, which an estimate that converged does not pass.
  const double target =
      std::max(options.tolerance * std::abs(printed), result.converged ? result.error_estimate : 0);
  return {.setting = trade.id,
          .measure = "price",
          .printed = fmt::format("{}", printed),
          .tolerance = std::get<double>(member_of(row, "accuracy").data) + target,
          .computed = result.price,
          .failed = !result.converged,
          .note = result.converged ? "" : "did not converge",
          .source = std::get<std::string>(member_of(row, "source").data)};
}

}  // namespace

std::vector<Figure> price_figures(const Effort& effort) {
  std::vector<Figure> figures;
  for (const std::string_view line : split(embedded::published, '\n')) {
    if (!line.empty()) figures.push_back(price_figure(parse_json(line).value, effort));
  }
  return figures;
}

}  // namespace wicker::tools::validate
