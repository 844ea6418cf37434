#pragma once

#include <mutex>
#include <shared_mutex>
#include <string>

#include "pricing/engine.hpp"
#include "tools/book/exit_status.hpp"

namespace wicker::tools {

struct Settings {
  Options options;
  bool explain = false;
  bool wants_outlook = true;
};

/// What came of pricing one trade.
struct Outcome {
  Result result{};
  pricing::Explanation explanation{};
  std::string error{};  ///< Why there is no price.
  /// Not converged here means that a limit stopped the run, or that there is no price.
  ExitStatus status = ExitStatus::success;
  bool short_of_memory = false;
};

/// Prices a trade, and turns any exception into an error.
[[nodiscard]] Outcome price_trade(const Trade& trade, const Settings& settings,
                                  const pde::Executor& executor = {});

/// Prices trades on several threads at once, one on each, within one limit on memory. A trade gets an equal
/// share, and one that needs more is priced again alone, so no price depends on the number of threads.
class SharedPricer {
 public:
  SharedPricer(const Settings& settings, int threads);

  /// With `price_only`, it leaves out the Greeks.
  [[nodiscard]] Outcome operator()(const Trade& trade, bool price_only = false);

 private:
  Settings alone_;
  Settings shared_;
  std::mutex
      turnstile_;  ///< Held by a trade that waits to be alone, so that others cannot overtake it for ever.
  std::shared_mutex memory_;
};

}  // namespace wicker::tools
