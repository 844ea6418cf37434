#include "pde/threaded_executor.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>

#include "multigrid/cycle/parallel.hpp"

namespace wicker::pde {
namespace {

using Outcomes = std::vector<std::optional<GridOutcome>>;

/// Less work than this is done before another thread would have woken.
constexpr double worth_sharing = 1e5;
/// Smaller grids gain less from threads inside them than from running side by side.
constexpr double worth_splitting = 4e4;

// Only the calling thread may poll keep_going, so it goes on polling after its last task until all have
// ended.
void solve_side_by_side(std::span<const GridTask> tasks, const TaskSolver& solver, int threads,
                        const KeepGoing& keep_going, std::span<std::optional<GridOutcome>> outcomes) {
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> going = true;
  std::mutex mutex;
  std::condition_variable finished;
  int helpers_done = 0;
  const int wanted = std::min(threads, static_cast<int>(tasks.size()));
  multigrid::run_team(wanted, [&](const multigrid::Member& member) {
    const bool is_caller = member.thread == 0;
    try {
      const KeepGoing poll = [&] {
        if (is_caller && going && !keep_going()) going = false;
        return going.load();
      };
      for (std::size_t n = next++; n < tasks.size() && going; n = next++)
        outcomes[n] = solver(tasks[n], 1, poll);
      const auto all_done = [&] { return helpers_done == member.threads - 1; };
      for (bool waiting = is_caller; waiting && poll();) {
        std::unique_lock lock(mutex);
        waiting = !finished.wait_for(lock, std::chrono::milliseconds(10), all_done);
      }
    } catch (...) {
      going = false;
      throw;
    }
    const std::lock_guard lock(mutex);
    helpers_done += is_caller ? 0 : 1;
    finished.notify_one();
  });
}

}  // namespace

Executor threaded_executor(TaskSolver solver, Resources resources) {
  const int threads = resources.threads > 0 ? resources.threads : multigrid::default_threads();
  return [solver = std::move(solver), resources = std::move(resources), threads](
             std::span<const GridTask> tasks, const KeepGoing& keep_going) {
    Outcomes outcomes(tasks.size());
    double cost = 0;
    std::size_t too_large_until = 0;  // To share the memory with as many others as there are threads.
    for (std::size_t n = 0; n < tasks.size(); ++n) {
      cost += tasks[n].cost();
      if (threads > 1 && threads * resources.bytes(tasks[n]) > resources.max_bytes) {
        too_large_until = n + 1;
      }
    }
    for (std::size_t n = 0; n < tasks.size(); ++n) {
      const bool splits = tasks[n].nodes() > worth_splitting;
      const bool dominates = splits && tasks[n].cost() * threads > 1.15 * cost;
      if (threads > 1 && n >= too_large_until && n + 1 < tasks.size() && cost > worth_sharing && !dominates) {
        solve_side_by_side(tasks.subspan(n), solver, threads, keep_going, std::span(outcomes).subspan(n));
        break;
      }
      outcomes[n] = solver(tasks[n], splits ? threads : 1, keep_going);
      if (!outcomes[n]) break;
      cost -= tasks[n].cost();
    }
    return outcomes;
  };
}

}  // namespace wicker::pde
