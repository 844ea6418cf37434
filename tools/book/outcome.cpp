#include "tools/book/outcome.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <new>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace wicker::tools {

Outcome price_trade(const Trade& trade, const Settings& settings, const pde::Executor& executor) {
  Outcome outcome;
  try {
    outcome.result = pricing::price(trade, settings.options,
                                    {.executor = executor,
                                     .explanation = settings.explain ? &outcome.explanation : nullptr,
                                     .memory_was_short = &outcome.short_of_memory,
                                     .wants_outlook = settings.wants_outlook});
  } catch (const InputError& error) {
    // A fixed grid that needs too much memory is refused under its own name.
    return {.error = error.what(),
            .status = ExitStatus::bad_input,
            .short_of_memory = error.field() == "max_memory" || error.field() == "grid"};
  } catch (const std::bad_alloc&) {
    return {
        .error = "out of memory; lower --max-memory", .status = ExitStatus::failure, .short_of_memory = true};
  } catch (const std::exception& error) {
    return {.error = std::string("internal failure: ") + error.what(), .status = ExitStatus::failure};
  }
  const Result& result = outcome.result;
  if (!std::isfinite(result.price) || std::isnan(result.error_estimate)) {
    return {.error = "internal failure: the price is not a finite number", .status = ExitStatus::failure};
  }
  if (!result.converged && (result.ending == Ending::memory_limit || result.ending == Ending::time_limit)) {
    outcome.status = ExitStatus::not_converged;
  }
  if (result.price == 0 && std::isinf(result.error_estimate)) {
    outcome.status = ExitStatus::not_converged;
    outcome.error = fmt::format("stopped before the first price: {}", fmt::join(result.warnings, "; "));
    outcome.result = {};
  }
  return outcome;
}

SharedPricer::SharedPricer(const Settings& settings, int threads) : alone_(settings), shared_(settings) {
  alone_.options.threads = threads;
  shared_.options.threads = 1;
  shared_.options.max_memory = std::max<std::size_t>(1, settings.options.max_memory / std::size_t(threads));
}

Outcome SharedPricer::operator()(const Trade& trade, bool price_only) {
  const auto price_with = [&](Settings settings) {
    if (price_only) settings.options.greeks = {};
    return price_trade(trade, settings);
  };
  std::unique_lock waiting(turnstile_);
  std::shared_lock share(memory_);
  waiting.unlock();
  Outcome outcome = price_with(shared_);
  if (!outcome.short_of_memory || alone_.options.threads == 1) return outcome;
  share.unlock();
  waiting.lock();
  const std::unique_lock all(memory_);
  return price_with(alone_);
}

}  // namespace wicker::tools
