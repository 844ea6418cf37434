#include "pricing/trade/note_terms.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/trade/limits.hpp"
#include "pricing/trade/lists.hpp"
#include "pricing/trade/schedule.hpp"
#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing {
namespace {

bool has_amount(const std::vector<double>& amounts) {
  return std::ranges::any_of(amounts, [](double amount) { return amount != 0; });
}

bool has_autocall(const Trade& trade) {
  return std::ranges::any_of(trade.autocall_levels, [](const auto& level) { return level.has_value(); });
}

/// A default that is spelt out is let through: a book with one column for all its trades holds it.
void refuse_terms_of_note(const Trade& trade) {
  const auto refuse_if = [](bool given, std::string_view name) {
    if (given) Field(name).refuse("applies only when type is note");
  };
  refuse_if(!trade.observation_times.empty(), "observation_times");
  refuse_if(has_amount(trade.coupons), "coupons");
  refuse_if(has_amount(trade.coupon_barriers), "coupon_barriers");
  refuse_if(trade.memory, "memory");
  refuse_if(trade.unpaid_coupons != 0, "unpaid_coupons");
  refuse_if(has_autocall(trade), "autocall_levels");
  refuse_if(has_amount(trade.autocall_coupons), "autocall_coupons");
  refuse_if(!trade.issuer_call_times.empty(), "issuer_call_times");
  refuse_if(trade.final_coupon != 0, "final_coupon");
  refuse_if(trade.gearing.has_value(), "gearing");
  refuse_if(!trade.payment_times.empty(), "payment_times");
}

void refuse_terms_of_option(const Trade& trade) {
  const auto refuse_if = [](bool given, std::string_view name) {
    if (given) Field(name).refuse("applies only to an option, but type is note");
  };
  refuse_if(trade.digital.has_value(), "digital");
  refuse_if(trade.upper_barrier.has_value(), "upper_barrier");
  refuse_if(trade.rebate != 0, "rebate");
  if (trade.knock == Knock::out) Field("knock").refuse("is out, but type is note, whose barrier knocks in");
  if (trade.exercise != Exercise::european) {
    Field("exercise")
        .refuse("must be european when type is note; for a call by the issuer give issuer_call_times");
  }
}

/// Coupons of the whole notional are priced, but far more often they are a slip.
double checked_coupon(double amount, const Field& field, CheckedTrade& checked) {
  field.require_finite(amount);
  if (std::abs(amount) >= 1) {
    const std::string warning =
        fmt::format("{0}: {1} is {2:.10g}% of the notional; if it is a percentage, write {1}%", field.text(),
                    amount, amount * 100);
    if (checked.warnings.empty() || checked.warnings.back() != warning) checked.warnings.push_back(warning);
  }
  return amount;
}

/// With those that are past, which the per-date lists still count.
std::vector<Observation> all_observations(const Trade& trade, double maturity) {
  const Field field("observation_times");
  if (trade.observation_times.empty())
    field.refuse("is required when type is note; the last is the maturity");
  const std::vector<double> times = increasing_years(trade.observation_times, trade, maturity, field);
  if (times.back() != maturity) {
    field.refuse("the last, {}, must be the maturity, {}", time_text(trade.observation_times.back()),
                 time_text(trade.maturity));
  }
  std::vector<Observation> observations(times.size());
  for (std::size_t k = 0; k < times.size(); ++k) observations[k].time = observations[k].paid_at = times[k];
  return observations;
}

void set_per_date_terms(const Trade& trade, CheckedTrade& checked, std::vector<Observation>& observations) {
  const auto for_each_date = [&](const auto& list, std::string_view name, auto use) {
    for_each_entry(observations, "observation_times", list, Field(name), use);
  };
  for_each_date(trade.coupons, "coupons", [&](Observation& date, double amount, const Field& field) {
    date.coupon = checked_coupon(amount, field, checked);
  });
  for_each_date(trade.coupon_barriers, "coupon_barriers",
                [&](Observation& date, double level, const Field& field) {
                  check_level(level, trade, checked, field);
                  date.coupon_barrier = level;
                });
  for_each_date(trade.autocall_levels, "autocall_levels",
                [&](Observation& date, std::optional<double> level, const Field& field) {
                  if (level) check_level(*level, trade, checked, field);
                  date.autocall_level = level;
                });
  for_each_date(trade.autocall_coupons, "autocall_coupons",
                [&](Observation& date, double amount, const Field& field) {
                  date.autocall_coupon = checked_coupon(amount, field, checked);
                });
  for_each_date(
      trade.payment_times, "payment_times", [&](Observation& date, const Time& time, const Field& field) {
        date.paid_at =
            snapped(years_from_today(time, trade.valuation_date, field), {&date.time, 1}, checked.maturity);
        if (date.paid_at < date.time) {
          field.refuse("{} is before its entry in observation_times, which is {:.6g} years from today",
                       time_text(time), date.time);
        }
      });
  if (has_amount(trade.autocall_coupons) && !has_autocall(trade))
    Field("autocall_coupons").refuse("would never be paid without autocall_levels");
}

void set_issuer_calls(const Trade& trade, double maturity, std::vector<Observation>& observations) {
  const Field field("issuer_call_times");
  std::vector<double> times(observations.size());
  std::ranges::transform(observations, times.begin(), &Observation::time);
  for (std::size_t k = 0; k < trade.issuer_call_times.size(); ++k) {
    const Time& time = trade.issuer_call_times[k];
    const double years = snapped(years_to_maturity(time, trade, maturity, field[k]), times, maturity);
    if (years < 0) continue;
    const auto found = std::ranges::find(observations, years, &Observation::time);
    if (found == observations.end())
      field[k].refuse("{} is not one of the observation_times", time_text(time));
    found->issuer_may_call = true;
  }
}

void check_observation_count(const Note& note) {
  const Field field("observation_times");
  const std::size_t count = note.observations.size();
  if (count > max_observations)
    field.refuse("{} dates are more than the limit of {}", count, max_observations);
  if (count > max_callable_memory_observations && note.memory &&
      std::ranges::any_of(note.observations, &Observation::issuer_may_call)) {
    field.refuse("{} dates are more than the limit of {} for a note with both memory and issuer_call_times",
                 count, max_callable_memory_observations);
  }
}

double checked_gearing(const Trade& trade) {
  const Field field("gearing");
  if (trade.gearing) {
    field.require_not_negative(*trade.gearing);
    return *trade.gearing;
  }
  if (trade.strike < 0) field.refuse("is required when the strike of a note is negative");
  return trade.strike == 0 ? 0 : 1 / trade.strike;
}

}  // namespace

void check_note(const Trade& trade, CheckedTrade& checked) {
  if (trade.type != OptionType::note) {
    refuse_terms_of_note(trade);
    return;
  }
  refuse_terms_of_option(trade);
  Note note{.observations = all_observations(trade, checked.maturity), .memory = trade.memory};
  set_per_date_terms(trade, checked, note.observations);
  std::erase_if(note.observations, [](const Observation& date) { return date.time < 0; });
  set_issuer_calls(trade, checked.maturity, note.observations);
  check_observation_count(note);

  const Field unpaid("unpaid_coupons");
  unpaid.require_not_negative(trade.unpaid_coupons);
  if (trade.unpaid_coupons > 0 && !trade.memory) unpaid.refuse("would never be paid without memory");
  note.unpaid_coupons = checked_coupon(trade.unpaid_coupons, unpaid, checked);
  const Field final_coupon("final_coupon");
  note.final_coupon = checked_coupon(trade.final_coupon, final_coupon, checked);
  if (trade.final_coupon != 0 && !trade.lower_barrier)
    final_coupon.refuse("would never be paid without a lower_barrier");
  note.gearing = checked_gearing(trade);
  checked.note = std::move(note);
}

}  // namespace wicker::pricing
