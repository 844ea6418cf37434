// Shares the lines of a grid among threads, with results that do not depend on how many there are.
#pragma once

#include <omp.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "multigrid/grid/layout.hpp"

namespace wicker::multigrid {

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
#pragma omp parallel for schedule(static) num_threads(threads)
  for (std::ptrdiff_t chunk = 0; chunk < chunks; ++chunk) {
    const LineRange lines{layout.lines * chunk / chunks, layout.lines * (chunk + 1) / chunks};
    sums[chunk] = work(lines, omp_get_thread_num());
  }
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
