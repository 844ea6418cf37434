// Shares jobs, and the lines of a grid, among threads, with results that do not depend on how many there are.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>

#include "multigrid/grid/layout.hpp"
#include "multigrid/threads/team.hpp"

namespace wicker::multigrid {

/// What "0 threads" stands for: the cores that the process is granted, or 1 inside a team.
[[nodiscard]] int default_threads();

/// Calls work(job, thread) for job = 0, ..., count - 1 on up to `threads` threads, or the default for 0.
/// Thread 0 is the caller. Once a job throws no other starts, and the exception reaches the caller.
void run_jobs(std::size_t count, int threads, const std::function<void(std::size_t job, int thread)>& work);

/// Below this many doubles a pass over a grid is shorter than the threads take to meet.
inline constexpr std::ptrdiff_t parallel_threshold = 16384;

[[nodiscard]] inline bool is_large(const Layout& layout) { return layout.doubles() >= parallel_threshold; }

/// Calls work(lines, thread) on ranges that cover the grid, and sums what it returns. The ranges depend on
/// the grid alone.
template <class Work>
double sum_over_lines(const Layout& layout, int threads, Work work) {
  if (!is_large(layout)) return work(LineRange{0, layout.lines}, 0);
  constexpr std::ptrdiff_t most_chunks = 64;
  const std::ptrdiff_t chunks =
      std::min({most_chunks, layout.lines, 8 * layout.doubles() / parallel_threshold});
  std::array<double, most_chunks> sums{};
  run_team(static_cast<int>(std::min<std::ptrdiff_t>(threads, chunks)), [&](const Member& member) {
    const std::ptrdiff_t last = chunks * (member.thread + 1) / member.threads;
    for (std::ptrdiff_t chunk = chunks * member.thread / member.threads; chunk < last; ++chunk) {
      const LineRange lines{layout.lines * chunk / chunks, layout.lines * (chunk + 1) / chunks};
      sums[chunk] = work(lines, member.thread);
    }
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

template <class Work>
void for_lines(const Layout& layout, int threads, Work work) {
  sum_over_lines(layout, threads, [&](LineRange lines, int thread) {
    work(lines, thread);
    return 0.0;
  });
}

}  // namespace wicker::multigrid
