// Clocks, memory, Markdown tables and the choice of sections, for the benchmark programs.
#pragma once

#include <algorithm>
#include <ctime>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace wicker::tools::benchmark {

/// Work on one thread is timed by that thread's own clock, which other programs disturb least.
[[nodiscard]] double now(clockid_t clock = CLOCK_THREAD_CPUTIME_ID);

template <class Work>
double best_seconds(int repeats, Work work, clockid_t clock = CLOCK_THREAD_CPUTIME_ID) {
  double best = std::numeric_limits<double>::infinity();
  for (int n = 0; n < repeats; ++n) {
    const double start = now(clock);
    work();
    best = std::min(best, now(clock) - start);
  }
  return best;
}

/// How far the resident memory rises during the work.
[[nodiscard]] double peak_bytes(const std::function<void()>& work);

[[nodiscard]] std::string grid_name(const std::vector<int>& cells);
void print_heading(const std::string& title, const std::string& method,
                   const std::vector<std::string>& columns);
void print_row(const std::vector<std::string>& cells);

struct Section {
  std::string_view name;
  void (*run)(bool quick);
};

/// Runs the sections that the arguments name, or all, and returns the exit status. --quick takes small cases.
int run_sections(std::string_view program, std::vector<std::string_view> arguments,
                 const std::vector<Section>& sections);

}  // namespace wicker::tools::benchmark
