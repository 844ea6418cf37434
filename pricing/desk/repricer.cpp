#include "pricing/desk/repricer.hpp"

#include <algorithm>
#include <cmath>

#include "multigrid/cycle/parallel.hpp"
#include "pricing/desk/exposure.hpp"
#include "pricing/engine.hpp"

namespace wicker::pricing {

Repricer::Repricer(const Options& options)
    : options_(options), threads_(options.threads > 0 ? options.threads : multigrid::default_threads()) {
  options_.threads = 1;
  options_.max_memory = std::max<std::size_t>(1, options.max_memory / static_cast<std::size_t>(threads_));
  options_.progress = {};
}

void Repricer::for_each(std::size_t count, const std::function<void(std::size_t)>& work) const {
  multigrid::run_jobs(count, threads_, [&](std::size_t job, int /*thread*/) { work(job); });
}

std::optional<Result> Repricer::operator()(const Trade& trade) {
  constexpr double largest_share = 0.2;  // One slow variant must not use up the time of all.
  Options options = options_;
  const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  options.max_seconds = std::min(options_.max_seconds - spent, largest_share * options_.max_seconds);
  try {
    if (options.max_seconds > 0) {
      Result result = price(trade, options, {.wants_outlook = false});
      const bool is_whole = result.converged || result.ending == Ending::finest_grid;
      if (is_whole && std::isfinite(result.price) && has_greeks(result, options.greeks)) return result;
    }
    cut_short_ = true;
  } catch (const InputError& error) {  // Such as a spot below the value of its cash dividends.
    if (error.field() == "max_memory") cut_short_ = true;
  }
  return std::nullopt;
}

}  // namespace wicker::pricing
