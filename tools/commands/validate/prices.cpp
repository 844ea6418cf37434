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

/// A note on three assets or more, with a barrier that is watched daily, takes seconds to minutes.
bool is_slow(const Trade& trade) { return trade.type == OptionType::note && trade.spots.size() > 2; }

/// A price agrees if it converged, and is within the source's own accuracy plus the target that was asked
/// for.
Figure price_figure(const Value& row, const Effort& effort) {
  const Trade trade = TradeReader().read(member_of(row, "trade"));
  const double printed = std::get<double>(member_of(row, "price").data);
  const double accuracy = std::get<double>(member_of(row, "accuracy").data);
  const Options options{.tolerance = std::get<double>(member_of(row, "tol", {Options().tolerance}).data),
                        .threads = effort.threads};
  Figure figure{.setting = trade.id,
                .measure = "price",
                .printed = fmt::format("{}", printed),
                .tolerance = accuracy + options.tolerance * std::abs(printed),
                .source = std::get<std::string>(member_of(row, "source").data)};
  if (is_slow(trade) && !effort.full) return figure;

  effort.announce("Price " + trade.id);
  const Result result = price(trade, options);
  figure.computed = result.price;
  figure.failed = !result.converged;
  if (figure.failed) figure.note = "did not converge";
  // The target of a very small price has a floor, which an estimate that converged does not pass.
  if (result.converged) figure.tolerance = std::max(figure.tolerance, accuracy + result.error_estimate);
  return figure;
}

/// Of the rows whose family starts with `family`.
std::vector<Figure> family_figures(std::string_view rows, std::string_view family, const Effort& effort) {
  std::vector<Figure> figures;
  for (const std::string_view line : split(rows, '\n')) {
    if (line.empty()) continue;
    const Value row = parse_json(line).value;
    if (std::get<std::string>(member_of(row, "family").data).starts_with(family))
      figures.push_back(price_figure(row, effort));
  }
  return figures;
}

}  // namespace

std::vector<Figure> price_figures(const Effort& effort) {
  return family_figures(embedded::published, "", effort);
}

std::vector<Figure> structured_figures(std::string_view family, const Effort& effort) {
  return family_figures(embedded::structured, family, effort);
}

}  // namespace wicker::tools::validate
