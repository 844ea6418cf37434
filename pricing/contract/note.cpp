#include "pricing/contract/note.hpp"

#include <algorithm>

#include "pricing/contract/splits.hpp"
#include "pricing/contract/watch.hpp"

namespace wicker::pricing {
namespace {

/// A note's value is linear in the coupons owed, so one field holds the worth of a unit of them. An issuer's
/// call breaks that, and then the state counts the coupons that were missed in a row.
struct NoteState {
  bool at_risk = false;  ///< Of the capital: the note is knocked in, or has no barrier to protect it.
  int missed = 0;

  [[nodiscard]] static NoteState of(int field) { return {field % 2 == 1, field / 2}; }
  [[nodiscard]] int field() const { return 2 * missed + (at_risk ? 1 : 0); }
};

class NoteContract {
 public:
  NoteContract(const CheckedTrade& trade, const Note& note, const ContractOptions& options)
      : trade_(trade),
        note_(note),
        watch_(trade, options),
        lowest_(lowest_underlying(trade)),
        last_(static_cast<int>(note.observations.size()) - 1),
        counts_missed_(note.memory &&
                       std::any_of(note.observations.begin(), note.observations.end() - 1,
                                   [](const Observation& date) { return date.issuer_may_call; })),
        states_(counts_missed_ ? 2 * (last_ + 1) : 2) {}

  [[nodiscard]] pde::Timeline timeline() const {
    pde::Timeline timeline{
        .weights = std::vector<double>(fields()), .wall = wall(), .tallies = knock_in_tally() + 1};
    timeline.weights[NoteState{.at_risk = !trade_.barrier || trade_.barrier->knocked}.field()] = 1;
    if (!counts_missed_) timeline.weights[owed_field()] = note_.unpaid_coupons;
    auto watched = watch_.dates().begin();
    for (int k = 0; k <= last_; ++k) {
      for (; watched != watch_.dates().end() && *watched <= note_.observations[k].time; ++watched) {
        if (*watched < note_.observations[k].time) timeline.dates.push_back(barrier_date(*watched));
      }
      timeline.dates.push_back(observation_date(k));
    }
    return timeline;
  }

 private:
  [[nodiscard]] int owed_field() const { return states_; }
  [[nodiscard]] int fields() const { return states_ + 1; }
  [[nodiscard]] int knock_in_tally() const { return last_ + 1; }

  [[nodiscard]] pde::Affine knocked_in(NoteState state) const {
    state.at_risk = true;
    return {.shares = {{state.field()}}, .tallies = {knock_in_tally()}};
  }

  [[nodiscard]] std::optional<pde::Wall> wall() const {
    std::optional<pde::Wall> wall = watch_.wall();
    for (int field = 0; wall && field < states_; ++field) {
      const NoteState state = NoteState::of(field);
      if (!state.at_risk) wall->holds.push_back({field, knocked_in(state), knocked_in(state)});
    }
    return wall;
  }

  [[nodiscard]] pde::Date barrier_date(double time) const {
    const auto rule = [&](int field, Band band) {
      const NoteState state = NoteState::of(field);
      const bool knocks = field != owed_field() && !state.at_risk && watch_.is_hit(time, band);
      return knocks ? knocked_in(state) : carried_to(field);
    };
    return {{time}, time, {split_of(watch_.levels_at(time), lowest_, fields(), rule)}};
  }

  [[nodiscard]] pde::Date observation_date(int k) const {
    const Observation& observation = note_.observations[k];
    std::vector<pde::Level> levels{{observation.coupon_barrier}};
    if (observation.autocall_level) levels.push_back({*observation.autocall_level});
    std::ranges::copy(watch_.levels_at(observation.time), std::back_inserter(levels));
    if (k == last_) levels.push_back({trade_.strike});
    const auto rule = [&](int field, Band band) {
      return field == owed_field() ? owed_unit(k, band) : value_before(k, NoteState::of(field), band);
    };
    pde::Date date{
        {observation.time}, observation.paid_at, {split_of(std::move(levels), lowest_, fields(), rule)}};
    for (int field = 0; observation.issuer_may_call && k < last_ && field < states_; ++field)
      date.events.emplace_back(pde::Choice{field, {.cash = 1, .tallies = {k}}, false});
    return date;
  }

  [[nodiscard]] bool is_autocalled(int k, Band band) const {
    const std::optional<double>& level = note_.observations[k].autocall_level;
    return level && band.is_above(*level);
  }

  [[nodiscard]] pde::Affine owed_unit(int k, Band band) const {
    if (band.is_above(note_.observations[k].coupon_barrier)) return {1};
    return k == last_ || is_autocalled(k, band) ? pde::Affine{} : carried_to(owed_field());
  }

  /// What a state owes at observation k: its last `missed` coupons, and today's debt if it has missed them
  /// all.
  [[nodiscard]] double arrears(int k, int missed) const {
    double sum = counts_missed_ && missed == k ? note_.unpaid_coupons : 0;
    for (int before = k - missed; before < k; ++before) sum += note_.observations[before].coupon;
    return sum;
  }

  [[nodiscard]] pde::Affine value_before(int k, NoteState state, Band band) const {
    if (state.missed > k) return {};
    const Observation& observation = note_.observations[k];
    pde::Affine value;
    if (!state.at_risk && watch_.is_hit(observation.time, band)) {
      state.at_risk = true;
      value.tallies.push_back(knock_in_tally());
    }
    const bool pays_coupon = band.is_above(observation.coupon_barrier);
    if (pays_coupon) value.cash = observation.coupon + arrears(k, state.missed);

    if (is_autocalled(k, band)) {
      value.cash += 1 + observation.autocall_coupon;
      value.tallies.push_back(k);
    } else if (k == last_) {
      redeem(state, band, value);
    } else {
      state.missed = counts_missed_ && !pays_coupon ? state.missed + 1 : 0;
      value.shares.push_back({state.field()});
      if (note_.memory && !counts_missed_ && !pays_coupon && observation.coupon != 0)
        value.shares.push_back({owed_field(), observation.coupon});
    }
    return value;
  }

  /// At maturity the issuer knows what it would pay, so its call is no choice: it saves a final coupon.
  void redeem(NoteState state, Band band, pde::Affine& value) const {
    value.cash += 1;
    if (state.at_risk) {
      if (band.is_above(trade_.strike)) return;
      value.cash -= note_.gearing * trade_.strike;
      value.slope = note_.gearing;
    } else if (note_.observations[last_].issuer_may_call && note_.final_coupon > 0) {
      value.tallies.push_back(last_);
    } else {
      value.cash += note_.final_coupon;
    }
  }

  const CheckedTrade& trade_;
  const Note& note_;
  Watch watch_;
  double lowest_;
  int last_;  ///< The observation at maturity.
  bool counts_missed_;
  int states_;
};

}  // namespace

pde::Timeline note_timeline(const CheckedTrade& trade, const Note& note, const ContractOptions& options) {
  return NoteContract(trade, note, options).timeline();
}

}  // namespace wicker::pricing
