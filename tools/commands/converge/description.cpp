#include "tools/commands/converge/description.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace wicker::tools::converge {
namespace {

std::string counted_text(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string product_text(const pricing::CheckedTrade& trade) {
  constexpr std::array exercises{"European", "Bermudan", "American"};
  if (trade.note) return "Note";
  return fmt::format("{}{} {}", exercises.at(static_cast<std::size_t>(trade.exercise)),
                     trade.digital ? " digital" : "", trade.type == OptionType::call ? "call" : "put");
}

std::string underlying_text(const pricing::CheckedTrade& trade) {
  constexpr std::array payoffs{"basket", "geometric basket", "max", "min", "ranked basket"};
  if (trade.assets.size() == 1) return "one asset";
  return fmt::format("the {} of {} assets", payoffs.at(static_cast<std::size_t>(trade.payoff)),
                     trade.assets.size());
}

std::string barrier_text(const pricing::Barrier& barrier) {
  const std::string_view kind = barrier.knock == Knock::in ? "knock-in" : "knock-out";
  if (barrier.knocked) return fmt::format("a {} that was hit", kind);
  std::vector<double> levels;
  if (barrier.lower) levels.push_back(*barrier.lower);
  if (barrier.upper) levels.push_back(*barrier.upper);
  return fmt::format("a {} at {:.10g} watched {}", kind, fmt::join(levels, " and "),
                     barrier.rule == Monitoring::Rule::continuous
                         ? "continuously"
                         : "on " + counted_text(barrier.times.size(), "date"));
}

std::vector<std::string> feature_texts(const pricing::CheckedTrade& trade) {
  std::vector<std::string> features;
  if (trade.note) features.push_back(counted_text(trade.note->observations.size(), "observation"));
  if (trade.average)
    features.push_back("an average over " + counted_text(trade.average->times.size(), "date"));
  if (trade.barrier) features.push_back(barrier_text(*trade.barrier));
  const auto pays = [](const pricing::Asset& asset) {
    return !asset.cash_dividends.empty() || !asset.proportional_dividends.empty();
  };
  if (std::ranges::any_of(trade.assets, pays)) features.emplace_back("discrete dividends");
  if (has_smile(trade)) features.emplace_back("a smile");
  return features;
}

}  // namespace

std::string trade_description(const pricing::CheckedTrade& trade) {
  const std::vector<std::string> features = feature_texts(trade);
  return fmt::format("{} on {}{}{}; strike {:.10g}, maturity {:.6g}", product_text(trade),
                     underlying_text(trade), features.empty() ? "" : ", with ", fmt::join(features, ", "),
                     trade.strike, trade.maturity);
}

}  // namespace wicker::tools::converge
