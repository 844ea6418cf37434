// x = log(U / today's U) is a Brownian motion with drift. The density of its paths that have stayed between
// the barriers is a sum of images: copies of the free density that start from the origin's reflections.
#include "pricing/barrier_form.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
/// Images that start further than this many standard deviations from the barriers add nothing.
constexpr double image_reach = 10;
constexpr double most_images = 1e5;

struct LogRange {
  double low = -endless;
  double high = endless;
};

/// P(low < Z < high), from the tail that keeps its precision.
double chance_between(double low, double high) {
  if (low >= high) return 0;
  if (high < 0) return chance_between(-high, -low);
  return (std::erfc(low / std::numbers::sqrt2) - std::erfc(high / std::numbers::sqrt2)) / 2;
}

class LogMotion {
 public:
  LogMotion(double today, const LognormalLaw& law)
      : today_(today),
        variance_(law.variance),
        deviation_(std::sqrt(law.variance)),
        drift_(std::log(law.forward / today) - law.variance / 2) {}

  [[nodiscard]] double at(double level) const { return level > 0 ? std::log(level / today_) : -endless; }

  /// The mean of cash + slope x U over the paths that end in `paid` and never leave `alive`.
  [[nodiscard]] double mean(double cash, double slope, LogRange paid, LogRange alive) const {
    paid = {std::max(paid.low, alive.low), std::min(paid.high, alive.high)};
    const auto image = [&](double start) {
      if (std::isinf(start)) return 0.0;
      const double centre = start + drift_;
      const double low = (paid.low - centre) / deviation_;
      const double high = (paid.high - centre) / deviation_;
      const double asset =
          today_ * std::exp(centre + variance_ / 2) * chance_between(low - deviation_, high - deviation_);
      return std::exp(drift_ * start / variance_) * (cash * chance_between(low, high) + slope * asset);
    };
    const double width = alive.high - alive.low;
    if (std::isinf(width)) return image(0) - image(2 * alive.low) - image(2 * alive.high);
    const int images = static_cast<int>(std::min(image_reach * deviation_ / (2 * width) + 2, most_images));
    double sum = 0;
    for (int n = -images; n <= images; ++n)
      sum += image(2 * n * width) - image(2 * alive.low + 2 * n * width);
    return sum;
  }

  /// The worth of 1, paid when x first reaches `level`. Not a number where the rate is far below 0.
  [[nodiscard]] double touch(double level, double log_discount) const {
    const double speed = std::sqrt(drift_ * drift_ - 2 * log_discount * variance_);
    const auto term = [&](double signed_speed) {
      return std::exp((drift_ * level + signed_speed * std::abs(level)) / variance_) *
             chance_between((std::abs(level) + signed_speed) / deviation_, endless);
    };
    return term(speed) + term(-speed);
  }

 private:
  double today_;
  double variance_;
  double deviation_;
  double drift_;
};

bool has_flat_market(const CheckedTrade& trade) {
  const auto is_flat = [&](const TermStructure& curve) { return bends(curve, trade.maturity).empty(); };
  return is_flat(trade.rate) && std::ranges::all_of(trade.assets, [&](const Asset& asset) {
           return is_flat(asset.variance) && is_flat(asset.funding) && is_flat(asset.dividend) &&
                  asset.cash_dividends.empty() && asset.proportional_dividends.empty();
         });
}

}  // namespace

std::optional<ClosedForm> barrier_or_digital_form(const CheckedTrade& trade, const LognormalLaw& law) {
  if (law.forward <= 0 || law.variance <= 0) return {};
  const LogMotion motion(underlying_today(trade), law);
  const double sign = trade.type == OptionType::call ? 1 : -1;
  LogRange paid;
  (sign > 0 ? paid.low : paid.high) = motion.at(trade.strike);
  const auto payoff_while = [&](LogRange alive) {
    return motion.mean(trade.digital.value_or(-sign * trade.strike), trade.digital ? 0 : sign, paid, alive);
  };
  const double discount = std::exp(law.log_discount);
  if (!trade.barrier) return ClosedForm{discount * payoff_while({}), "Black-Scholes for a digital"};

  const Barrier& barrier = *trade.barrier;
  if (barrier.rule != Monitoring::Rule::continuous || barrier.knocked || !has_flat_market(trade)) return {};
  const LogRange alive{motion.at(barrier.lower.value_or(0)), motion.at(barrier.upper.value_or(endless))};
  const bool is_double = std::isfinite(alive.high - alive.low);
  ClosedForm form{discount * payoff_while(alive), is_double ? "Ikeda and Kunitomo" : "Reiner and Rubinstein"};
  if (barrier.knock == Knock::in) {
    form.price = discount * (payoff_while({}) + motion.mean(barrier.rebate, 0, {}, alive)) - form.price;
  } else if (barrier.rebate != 0) {
    if (is_double) return {};
    form.price += barrier.rebate * motion.touch(barrier.upper ? alive.high : alive.low, law.log_discount);
  }
  return form;
}

}  // namespace wicker::pricing
