#include "pricing/trade/underlying_terms.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "pricing/trade/limits.hpp"
#include "pricing/trade/lists.hpp"
#include "pricing/trade/schedule.hpp"

namespace wicker::pricing {
namespace {

/// A level this many times the size of the underlying, both today and at its fixing, is in other units.
constexpr double max_level_in_sizes = 10;

[[noreturn]] void refuse_unknown_payoff() {
  Field("payoff").refuse("must be basket, geometric, max, min or ranked");
}

double default_weight(Payoff payoff, std::size_t assets) {
  switch (payoff) {
    case Payoff::basket:
    case Payoff::geometric:
      return 1 / static_cast<double>(assets);
    case Payoff::max:
    case Payoff::min:
    case Payoff::ranked:
      return 1;
  }
  refuse_unknown_payoff();
}

void set_rank_weights(const Trade& trade, CheckedTrade& checked) {
  const Field field("rank_weights");
  if (trade.payoff != Payoff::ranked) {
    if (!trade.rank_weights.empty()) field.refuse("applies only when payoff is ranked");
    return;
  }
  if (trade.rank_weights.empty())
    field.refuse("is required when payoff is ranked, for the largest leg first");
  // One weight for all ranks would be a plain sum, where the best alone was more likely meant.
  if (trade.rank_weights.size() != checked.assets.size())
    field.refuse("needs an entry for each of the {} ranks, but has {}", checked.assets.size(),
                 trade.rank_weights.size());
  for (std::size_t k = 0; k < trade.rank_weights.size(); ++k) field[k].require_finite(trade.rank_weights[k]);
  checked.rank_weights = trade.rank_weights;
  if (std::ranges::all_of(checked.rank_weights, [](double weight) { return weight == 0; })) {
    field.refuse("are all zero, so the option has no underlying");
  }
}

/// Today's, or those of the fixing.
std::vector<double> spots_of(const CheckedTrade& trade, double Asset::*which) {
  std::vector<double> spots(trade.assets.size());
  std::ranges::transform(trade.assets, spots.begin(), which);
  return spots;
}

/// The terms of U's sum or ranking, or the factors of its product.
std::vector<double> leg_values(const CheckedTrade& trade, std::vector<double> spots) {
  for (std::size_t i = 0; i < spots.size(); ++i) {
    const Asset& asset = trade.assets[i];
    const double performance = spots[i] / asset.initial;
    spots[i] =
        trade.payoff == Payoff::geometric ? std::pow(performance, asset.weight) : asset.weight * performance;
  }
  return spots;
}

double combined_legs(Payoff payoff, std::vector<double> legs, const std::vector<double>& rank_weights) {
  switch (payoff) {
    case Payoff::basket:
      return std::accumulate(legs.begin(), legs.end(), 0.0);
    case Payoff::geometric:
      return std::accumulate(legs.begin(), legs.end(), 1.0, std::multiplies());
    case Payoff::max:
      return std::ranges::max(legs);
    case Payoff::min:
      return std::ranges::min(legs);
    case Payoff::ranked:
      std::ranges::sort(legs, std::greater());
      return std::inner_product(legs.begin(), legs.end(), rank_weights.begin(), 0.0);
  }
  refuse_unknown_payoff();
}

/// Of the legs' sizes: their sum or product, and the largest where U goes by their ranks.
double underlying_size(const CheckedTrade& trade, double Asset::*which) {
  std::vector<double> legs = leg_values(trade, spots_of(trade, which));
  for (double& leg : legs) leg = std::abs(leg);
  const bool is_mean = trade.payoff == Payoff::basket || trade.payoff == Payoff::geometric;
  return combined_legs(is_mean ? trade.payoff : Payoff::max, std::move(legs), {});
}

}  // namespace

void check_legs(const Trade& trade, CheckedTrade& checked) {
  std::vector<Asset>& assets = checked.assets;
  for (Asset& asset : assets) asset.weight = default_weight(trade.payoff, assets.size());
  for_each_asset(assets, trade.weights, Field("weights"),
                 [](Asset& asset, double weight, const Field& field) {
                   field.require_finite(weight);
                   asset.weight = weight;
                 });
  if (std::ranges::all_of(assets, [](const Asset& asset) { return asset.weight == 0; })) {
    Field("weights").refuse("are all zero, so the option has no underlying");
  }
  for_each_asset(assets, trade.initial_spots, Field("initial_spots"),
                 [](Asset& asset, double initial, const Field& field) {
                   field.require_positive(initial);
                   asset.initial = initial;
                 });
  set_rank_weights(trade, checked);
}

void check_average(const Trade& trade, CheckedTrade& checked) {
  const Field field("averaging_times");
  const Field so_far("average_so_far");
  if (trade.averaging_times.empty()) {
    if (trade.average_so_far) so_far.refuse("applies only with averaging_times");
    return;
  }
  if (trade.type == OptionType::note) field.refuse("applies only to an option, but type is note");
  if (trade.payoff != Payoff::basket) field.refuse("applies only when payoff is basket");
  if (trade.exercise != Exercise::european) field.refuse("applies only when exercise is european");
  if (trade.lower_barrier || trade.upper_barrier)
    field.refuse("an average cannot have a {}", trade.lower_barrier ? "lower_barrier" : "upper_barrier");

  Average average{.times = increasing_years(trade.averaging_times, trade, checked.maturity, field),
                  .weight = 1 / static_cast<double>(trade.averaging_times.size())};
  const std::size_t past = std::erase_if(average.times, [](double years) { return years < 0; });
  if (past > 0 && !trade.average_so_far)
    so_far.refuse("is required, because {} of the averaging_times {} past", past, past == 1 ? "is" : "are");
  if (trade.average_so_far) {
    if (past == 0) so_far.refuse("is given, but none of the averaging_times is before today");
    check_level(*trade.average_so_far, trade, checked, so_far);
    average.known = static_cast<double>(past) * average.weight * *trade.average_so_far;
  }
  if (average.times.size() * checked.assets.size() > max_average_legs) {
    field.refuse("{} dates to come x {} assets are more than the limit of {}", average.times.size(),
                 checked.assets.size(), max_average_legs);
  }
  checked.average = std::move(average);
}

void check_level(double level, const Trade& trade, const CheckedTrade& checked, const Field& field) {
  field.require_finite(level);
  if (trade.initial_spots.empty()) return;
  const double fixed = underlying_size(checked, &Asset::initial);
  if (std::abs(level) <= max_level_in_sizes * std::max(fixed, underlying_size(checked, &Asset::spot))) return;
  field.refuse(
      "with initial_spots a level is a fraction, and the underlying starts at about {1:.6g}, but this is "
      "{0}; "
      "if it is a percentage, write {0}% or {2:.10g}",
      level, fixed, level / 100);
}

double underlying_at(const CheckedTrade& trade, const std::vector<double>& spots) {
  return combined_legs(trade.payoff, leg_values(trade, spots), trade.rank_weights);
}

double underlying_today(const CheckedTrade& trade) {
  return underlying_at(trade, spots_of(trade, &Asset::spot));
}

bool has_positive_underlying(const CheckedTrade& trade) {
  const auto [least, most] = std::ranges::minmax(leg_values(trade, spots_of(trade, &Asset::initial)));
  switch (trade.payoff) {
    case Payoff::basket:
      return least >= 0 && (!trade.average || (trade.average->known >= 0 && !trade.average->times.empty()));
    case Payoff::geometric:
      return true;
    case Payoff::max:
      return most > 0;
    case Payoff::min:
      return least > 0;
    case Payoff::ranked:
      return least > 0 && std::ranges::min(trade.rank_weights) >= 0;
  }
  refuse_unknown_payoff();
}

double tolerance_scale(const CheckedTrade& trade) {
  if (trade.note) return 1;
  return trade.digital ? *trade.digital : underlying_size(trade, &Asset::spot);
}

}  // namespace wicker::pricing
