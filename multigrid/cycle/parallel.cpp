#include "multigrid/cycle/parallel.hpp"

#include <atomic>

#include "multigrid/threads/cores.hpp"

namespace wicker::multigrid {

int default_threads() { return in_team() ? 1 : cores_granted(); }

void run_jobs(std::size_t count, int threads, const std::function<void(std::size_t job, int thread)>& work) {
  const auto wanted = static_cast<std::size_t>(threads > 0 ? threads : default_threads());
  std::atomic<std::size_t> next = 0;
  run_team(static_cast<int>(std::min(wanted, count)), [&](const Member& member) {
    try {
      for (std::size_t job = next++; job < count; job = next++) work(job, member.thread);
    } catch (...) {
      next = count;
      throw;
    }
  });
}

}  // namespace wicker::multigrid
