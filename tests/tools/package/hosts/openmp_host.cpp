// A host with OpenMP, threads and children of its own. Its argument is the number of cores that it starts on.
#include <omp.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <future>
#include <iostream>

#include <wicker/multigrid.hpp>
#include <wicker/pricing.hpp>

namespace {

double price(int assets, int threads) {
  const wicker::Trade trade{.type = wicker::OptionType::put,
                            .strike = 100,
                            .spots = std::vector<double>(assets, 100),
                            .vols = {0.3},
                            .rate = 0.05,
                            .correlation = 0.3,
                            .maturity = 1,
                            .exercise = wicker::Exercise::american};
  return wicker::price(trade, {.tolerance = 1e-2, .threads = threads}).price;
}

/// Large enough for threads.
double solve(int threads) {
  return wicker::multigrid::solve({.axes = {{512}, {512}}, .source = 1.0}, {.threads = threads}).values.at(0);
}

/// For each thread of the process.
std::vector<int> cores_allowed() {
  std::vector<int> counts;
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task")) {
    cpu_set_t cores{};
    sched_getaffinity(std::stoi(task.path().filename()), sizeof cores, &cores);
    counts.push_back(CPU_COUNT(&cores));
  }
  return counts;
}

bool child_solves(double expected) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(100);
    std::exit(solve(2) == expected ? 0 : 1);
  }
  int status = 1;
  waitpid(child, &status, 0);
  return status == 0;
}

}  // namespace

int main(int /*argc*/, char** argv) {
  int faults = 0;
  const auto expect = [&](bool holds, const char* claim) {
    if (!holds) std::cerr << ++faults << ": it is not true that " << claim << '\n';
  };
  const double alone = solve(1);
  expect(price(100, 1) > 0 && cores_allowed().size() == 1, "one thread starts no other");

  omp_set_num_threads(1);
  expect(solve(0) == alone && cores_allowed().size() == 1, "the host's number of threads is the default");
  omp_set_num_threads(2);
  expect(solve(2) == alone, "two threads give the same result");
  expect(std::ranges::max(cores_allowed()) == std::stoi(argv[1]), "our threads may use every core");
  expect(child_solves(alone), "a forked child solves too");

  const double expected = price(3, 0);
  int differences = 0;
#pragma omp parallel for num_threads(4) reduction(+ : differences)
  for (int n = 0; n < 8; ++n)
    differences += (price(3, 0) != expected) + (std::async(price, 3, 2).get() != expected);
  expect(differences == 0, "the host's threads all get one price");
  return faults;
}
