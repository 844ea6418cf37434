#include "tools/book/workforce.hpp"

#include <system_error>
#include <thread>
#include <vector>

#include "multigrid/cycle/parallel.hpp"

namespace wicker::tools {

int available_threads() { return multigrid::default_threads(); }

Outcome outcome_of(const Job& job, SharedPricer& pricer) {
  return job.entry.error.empty() ? pricer(job.entry.trade, job.scenario.has_value()) : Outcome{};
}

Outcome ThreadWorkforce::price_alone(const Trade& trade, const Settings& settings) {
  return price_trade(trade, settings);
}

void ThreadWorkforce::price_book(BookQueue& queue, const Settings& settings) {
  const int count = settings.options.threads > 0 ? settings.options.threads : available_threads();
  SharedPricer pricer(settings, count);
  const auto work = [&] {
    while (const std::optional<Job> job = queue.take()) {
      queue.finish(*job, outcome_of(*job, pricer));
    }
  };
  std::vector<std::jthread> others;
  try {
    while (std::ssize(others) + 1 < count) others.emplace_back(work);
  } catch (const std::system_error&) {
    // The system has no more threads to give, and the book needs only one.
  }
  work();
}

}  // namespace wicker::tools
