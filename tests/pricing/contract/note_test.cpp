#include <random>

#include "tests/pricing/contract/walk.hpp"

namespace wicker::pricing {
namespace {

using doctest::Approx;

bool lists(const std::vector<Time>& times, double years) {
  return std::ranges::count(times, years, &Time::years) > 0;
}

/// The term sheet, read line by line from step `step` of a path of eight, with an observation at every second
/// one.
double term_sheet(const Trade& note, const Path& path, int step, bool hit, double owed) {
  const double u = path[step];
  const double time = step / 8.0;
  const Monitoring watch = note.monitoring.value_or(Monitoring());
  const bool watched = watch.rule == Monitoring::Rule::continuous || lists(watch.times, time) ||
                       (watch.rule == Monitoring::Rule::maturity && step == 8);
  hit = hit || !note.lower_barrier || (watched && u <= *note.lower_barrier);
  if (step % 2 == 1) return term_sheet(note, path, step + 1, hit, owed);

  const int k = step / 2 - 1;
  const bool pays = u >= note.coupon_barriers[k];
  const double paid = pays ? note.coupons[k] + owed : 0;
  owed = pays || !note.memory ? 0 : owed + note.coupons[k];
  if (note.autocall_levels[k] && u >= *note.autocall_levels[k]) return paid + 1 + note.autocall_coupons[k];
  const double redemption = hit ? 1 - std::max(note.strike - u, 0.0) / note.strike : 1 + note.final_coupon;
  const double rest = step == 8 ? redemption : term_sheet(note, path, step + 1, hit, owed);
  return paid + (lists(note.issuer_call_times, time) ? std::min(rest, 1.0) : rest);
}

Trade random_note(std::mt19937& random) {
  const auto one_of = [&]<class T>(std::initializer_list<T> choices) {
    return choices.begin()[random() % choices.size()];
  };
  const auto coin = [&] { return random() % 2 == 0; };
  Trade note = phoenix();
  note.strike = one_of({0.6, 0.9, 1.0});
  note.coupons = note.coupon_barriers = note.autocall_coupons = {};
  for (int k = 0; k < 4; ++k) {
    note.coupons.push_back(one_of({0.0, 0.01, 0.02, 0.04}));
    note.coupon_barriers.push_back(one_of({0.0, 0.6, 0.8, 1.1}));
    note.autocall_coupons.push_back(0.003 * k);
    if (k < 3 || coin()) note.autocall_levels[k] = one_of({0.9, 1.0, 9.0});
    if (random() % 4 == 0) note.issuer_call_times.push_back(note.observation_times[k]);
  }
  note.memory = coin();
  note.unpaid_coupons = note.memory && coin() ? 0.07 : 0;
  note.monitoring = one_of({Monitoring(), Monitoring(Monitoring::Rule::maturity),
                            Monitoring(std::vector<Time>{0.125, 0.5, 0.875})});
  if (random() % 5 == 0) {
    note.lower_barrier.reset();
    note.monitoring.reset();
  } else {
    note.final_coupon = one_of({0.0, 0.05});
    note.knocked = random() % 5 == 0;
  }
  return note;
}

TEST_CASE("a Phoenix pays what its term sheet says") {
  Trade note = phoenix();
  CHECK(paid_on(note, {1, 1.2, 1, 0.1, 0.1}) == Approx(1.04));
  CHECK(paid_on(note, {1, 0.5, 0.5, 0.7, 0.65}) == Approx(1.02));
  CHECK(paid_on(note, {1, 0.8, 0.5, 0.5, 0.6}) == Approx(0.62));
  note.memory = true;
  note.unpaid_coupons = 0.1;
  CHECK(paid_on(note, {1, 0.5, 0.5, 0.7, 0.65}) == Approx(1.16));
  note.strike = 0;
  CHECK(paid_on(note, {1, 0.5, 0.5, 0.5, 0.5}) == 1);
}

TEST_CASE("random notes pay what their term sheets say on random paths") {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> level(0.5, 1.15);
  for (int n = 0; n < 200; ++n) {
    const Trade note = random_note(random);
    const pde::Timeline timeline = timeline_from(note);
    for (int m = 0; m < 10; ++m) {
      Path path(9, 1);
      for (int step = 1; step <= 8; ++step) path[step] = level(random);
      CHECK(walk(timeline, path).value ==
            Approx(term_sheet(note, path, 1, note.knocked, note.unpaid_coupons)).epsilon(1e-12));
    }
  }
}

TEST_CASE("a note has no more fields and levels than it needs") {
  Trade note = phoenix();
  const auto fields = [&] { return timeline_from(note).weights.size(); };
  CHECK(fields() == 1);
  CHECK(levels_of(timeline_from(note).dates.back()) == std::vector{0.6, 0.7, 0.9});
  note.memory = true;
  CHECK(fields() == 2);
  const pde::Timeline with_memory = timeline_from(note);
  for (const auto& piece : std::get<pde::Split>(with_memory.dates[0].events[0]).pieces)
    CHECK(piece[1] == pde::Affine{});
  note.monitoring.reset();
  CHECK(fields() == 3);
  CHECK(levels_of(timeline_from(note).dates[1]) == std::vector{0.7, 1.0});
  CHECK_FALSE(has_choice(timeline_from(note)));
  note.issuer_call_times = {0.5};
  CHECK(fields() == 8);
  CHECK(has_choice(timeline_from(note)));
  note.coupon_barriers = {};
  CHECK(fields() == 2);
  CHECK(levels_of(timeline_from(note).dates[0]).empty());
}

TEST_CASE("the tallies give a note's outlook") {
  Trade note = phoenix();
  note.monitoring.reset();
  note.payment_times = {0.3, 0.55, 0.8, 1.05};
  const CheckedTrade checked = check_trade(note, false);
  const pde::Timeline timeline = timeline_of(checked);
  CHECK(timeline.dates[1].paid_at == 0.55);
  CHECK(walk(timeline, {1, 0.5, 0.5, 0.96, 1}).tallies == std::vector<double>{0, 0, 1, 0, 1});
  CHECK(walk(timeline, {1, 0.8, 1, 0.5, 0.5}).tallies == std::vector<double>{0, 1, 0, 0, 0});

  const NoteOutlook outlook = outlook_of(checked, std::vector{0.0, 0.4, 0.2, 0.1, 0.15});
  CHECK(outlook.call_times == std::vector{0.25, 0.5, 0.75, 1.0});
  CHECK(outlook.call_probabilities == std::vector{0.0, 0.4, 0.2, 0.1});
  CHECK(outlook.knock_in_probability == 0.15);
  CHECK(outlook.expected_life == Approx(0.4 * 0.5 + 0.2 * 0.75 + 0.4));
}

}  // namespace
}  // namespace wicker::pricing
