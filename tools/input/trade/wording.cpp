#include "tools/input/trade/wording.hpp"

#include <algorithm>
#include <cmath>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

/// About how large U is today. For a spread it is the size of a leg.
double underlying_size(const Trade& trade) {
  const std::size_t assets = trade.spots.size();
  const bool is_mean = trade.payoff == Payoff::basket || trade.payoff == Payoff::geometric;
  const double even = is_mean ? 1 / static_cast<double>(assets) : 1;
  double sum = 0;
  double product = 1;
  double largest = 0;
  for (std::size_t i = 0; i < assets; ++i) {
    const double weight = trade.weights.empty() ? even : trade.weights[std::min(i, trade.weights.size() - 1)];
    sum += weight * trade.spots[i];
    product *= std::pow(trade.spots[i], weight);
    largest = std::max(largest, std::abs(weight * trade.spots[i]));
  }
  if (trade.payoff == Payoff::geometric) return product;
  return trade.payoff == Payoff::basket ? std::max(largest, std::abs(sum)) : largest;
}

double magnitude(double level) { return std::abs(level); }
double magnitude(const std::optional<double>& level) { return std::abs(level.value_or(0)); }

/// The largest entry of a field that holds levels.
double largest_level(const FieldInfo& field, const Trade& trade) {
  double largest = 0;
  std::visit(
      [&]<class Type>(Type Trade::*member) {
        if constexpr (std::is_same_v<Type, double> || std::is_same_v<Type, std::optional<double>>) {
          largest = magnitude(trade.*member);
        } else if constexpr (std::is_same_v<Type, std::vector<double>> ||
                             std::is_same_v<Type, std::vector<std::optional<double>>>) {
          for (const auto& level : trade.*member) largest = std::max(largest, magnitude(level));
        }
      },
      field.member);
  return largest;
}

}  // namespace

void set_spread_weights(const GivenFields& given, Trade& trade, std::vector<std::string>& warnings) {
  const Given& payoff = given["payoff"];
  const Field field("weights");
  const bool is_spread = payoff.is_set() && keyword(read_text(payoff.value(), field)) == "spread";
  if (!is_spread || given["weights"].is_set() || trade.spots.size() < 2) return;
  if (trade.spots.size() > 2)
    field.refuse("is required for a spread of {} assets, such as 1|-0.5|-0.5", trade.spots.size());
  trade.weights = {1, -1};
  warnings.emplace_back("weights: none are given, so the spread is the first asset less the second");
}

void check_percent_levels(const GivenFields& given, const Trade& trade, std::vector<std::string>& warnings) {
  // Beyond the first factor from both 1 and the level, U gets a warning; above the second, a refusal.
  constexpr double doubtful_factor = 2;
  constexpr double absurd_factor = 5;
  if (trade.spots.empty() || !trade.initial_spots.empty() || given["spots"].is_percentage()) return;
  for (const FieldInfo& field : trade_fields()) {
    if (field.unit != Unit::level || !given[field].is_percentage()) continue;
    const double size = underlying_size(trade);
    const double level = largest_level(field, trade);
    const auto is_far_from = [&](double other) {
      return size > doubtful_factor * other || other > doubtful_factor * size;
    };
    if (level == 0 || !is_far_from(1) || !is_far_from(level)) continue;
    const std::string cause = fmt::format(
        "the percentage {:.6g}% is the level {:.6g}, but the underlying is near {:.6g}; give the level "
        "itself, or give initial_spots to make levels relative",
        100 * level, level, size);
    if (size > absurd_factor * std::max(1.0, level)) Field(field.name).refuse("{}", cause);
    warnings.push_back(fmt::format("{}: {}", field.name, cause));
  }
}

}  // namespace wicker::tools
