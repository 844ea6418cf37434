// The sections of wicker-bench-pricing, and what they share. Each prints Markdown.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <wicker/pricing.hpp>

#include "tools/benchmark/harness.hpp"

namespace wicker::tools::pricing_benchmark {

using namespace benchmark;

void compare_with_budgets(bool quick);
void compare_with_quantlib(bool quick);
void compare_with_simulation(bool quick);
void compare_solvers(bool quick);
void measure_assets(bool quick);
void measure_greeks(bool quick);
void measure_march_memory(bool quick);
void measure_threads(bool quick);
void measure_start_up(bool quick);

/// A row of data/references/benchmark.jsonl.
struct Reference {
  Trade trade;
  double price = 0;
  double accuracy = 0;  ///< Absolute.
  double tolerance = 1e-4;
  double budget = 0;  ///< In yardsticks.

  [[nodiscard]] double error_of(double value) const { return std::abs(value / price - 1); }
};

[[nodiscard]] std::vector<Reference> references();
[[nodiscard]] Reference reference(const std::string& id);

/// An at-the-money American put on equal weights, with vols from 20% to 40% and correlations of 0.4.
[[nodiscard]] Trade american_put(int assets);

/// The trade with each spot moved by up to 1%, differently for each `number`, and not at all for 0.
[[nodiscard]] Trade variant(Trade trade, int number);

/// The least wall time of `work`, repeated until about `patience` seconds have passed.
template <class Work>
double wall_seconds(double patience, Work work) {
  const double start = now(CLOCK_MONOTONIC);
  double best = best_seconds(1, work, CLOCK_MONOTONIC);
  while (now(CLOCK_MONOTONIC) - start + best < patience) {
    best = std::min(best, best_seconds(1, work, CLOCK_MONOTONIC));
  }
  return best;
}

/// Three digits, with a unit.
[[nodiscard]] std::string duration(double seconds);
[[nodiscard]] std::string ratio(double value);
[[nodiscard]] std::string small_number(double value);
/// The relative error estimate, and whether the tolerance was missed.
[[nodiscard]] std::string estimate(const Result& result);

/// QuantLib's Fd2dBlackScholesVanillaEngine at 100 x 100 x 50 on american-put-2.
struct Yardstick {
  double seconds = 0;
  double error = 0;
};
[[nodiscard]] Yardstick measure_yardstick(bool quick);

}  // namespace wicker::tools::pricing_benchmark
