#include <cstdio>
#include <stdexcept>
#include <string_view>

#include <fmt/format.h>

#include "multigrid/solver/model_problem.hpp"
#include "tools/benchmark/multigrid_benchmark.hpp"

namespace wicker::tools::multigrid_benchmark {

TimedSolution timed_solve(const multigrid::BoundaryValueProblem& problem,
                          const multigrid::SolverOptions& options, int repeats) {
  TimedSolution timed{{}, std::numeric_limits<double>::infinity()};
  for (int n = 0; n < repeats; ++n) {
    timed.solution = {};
    timed.seconds =
        std::min(timed.seconds, best_seconds(
                                    1, [&] { timed.solution = multigrid::solve(problem, options); },
                                    options.threads == 1 ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC));
  }
  if (!timed.solution.converged()) throw std::runtime_error("a solve did not converge");
  return timed;
}

multigrid::BoundaryValueProblem poisson(const Cells& cells) {
  return {.axes = multigrid::unit_box(cells), .source = 1.0};
}

std::string grid_name(const Cells& cells) { return fmt::format("{}", fmt::join(cells, "×")); }

void print_heading(const std::string& title, const std::string& method,
                   const std::vector<std::string>& columns) {
  fmt::print("\n### {}\n\n{}\n\n", title, method);
  print_row(columns);
  print_row(std::vector<std::string>(columns.size(), "---"));
}

void print_row(const std::vector<std::string>& cells) {
  fmt::print("| {} |\n", fmt::join(cells, " | "));
  if (std::fflush(stdout) != 0) throw std::runtime_error("cannot write the results");
}

namespace {

struct Section {
  std::string_view name;
  void (*run)(bool quick);
};

int run_sections(std::vector<std::string_view> names) {
  const std::vector<Section> sections{{"bandwidth", measure_bandwidth}, {"scaling", measure_scaling},
                                      {"threads", measure_threads},     {"method", compare_methods},
                                      {"omega", compare_omega_rules},   {"pfmg", compare_with_pfmg}};
  const bool quick = std::erase(names, "--quick") > 0;
  for (const std::string_view name : names) {
    if (std::ranges::count(sections, name, &Section::name) > 0) continue;
    fmt::print(
        stderr,
        "usage: wicker-bench-multigrid [--quick] [bandwidth] [scaling] [threads] [method] [omega] [pfmg]\n");
    return name == "--help" ? 0 : 2;
  }
  for (const Section& section : sections) {
    if (names.empty() || std::ranges::count(names, section.name) > 0) section.run(quick);
  }
  return 0;
}

}  // namespace
}  // namespace wicker::tools::multigrid_benchmark

int main(int argc, char** argv) try {
  return wicker::tools::multigrid_benchmark::run_sections({argv + 1, argv + argc});
} catch (const std::exception& error) {
  (void)std::fprintf(stderr, "wicker-bench-multigrid: %s\n", error.what());
  return 1;
}
