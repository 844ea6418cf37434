#include "tests/pricing/products/support.hpp"

namespace wicker {
namespace {

void check_same_on_any_threads(const Trade& trade, Options options) {
  options.threads = 1;
  const Result one = price(trade, options);
  options.threads = 3;
  const Result three = price(trade, options);
  CHECK(one.converged);
  CHECK(one.price == three.price);
  CHECK(one.error_estimate == three.error_estimate);
  CHECK((one.greeks.delta == three.greeks.delta));
  CHECK((one.greeks.vega == three.greeks.vega));
  const NoteOutlook first = one.outlook.value_or(NoteOutlook{});
  const NoteOutlook second = three.outlook.value_or(NoteOutlook{});
  CHECK((first.call_probabilities == second.call_probabilities));
  CHECK(first.knock_in_probability == second.knock_in_probability);
}

TEST_CASE("notes, barriers and smiles do not depend on the threads") {
  const Options options{.tolerance = 3e-3, .greeks = {.delta = true, .vega = true}};
  check_same_on_any_threads(phoenix(2), options);
  check_same_on_any_threads(with_lower_barrier(with_dividends(european_put(2)), 75, Knock::in, {}), options);
  check_same_on_any_threads(with_skew(european_put(2)), {.tolerance = 3e-3});
}

TEST_CASE("nor does a note on a grid that is large enough for threads to share" * doctest::skip(sanitized)) {
  Trade note = phoenix(3);
  note.observation_times = even_times(2);
  note.autocall_levels = {1.0};
  check_same_on_any_threads(note, {.tolerance = 1e-2, .grid = {48, 32, 32}, .steps = 4});
}

}  // namespace
}  // namespace wicker
