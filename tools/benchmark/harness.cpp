#include "tools/benchmark/harness.hpp"

#include <malloc.h>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <stdexcept>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace wicker::tools::benchmark {
namespace {

/// A line of /proc/self/status, in bytes.
double memory_status(const std::string& name) {
  std::ifstream status("/proc/self/status");
  double kibibytes = NAN;
  for (std::string word; status >> word;) {
    if (word == name) status >> kibibytes;
  }
  return 1024 * kibibytes;
}

}  // namespace

double now(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

double peak_bytes(const std::function<void()>& work) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
  const double before = memory_status("VmRSS:");
  work();
  return memory_status("VmHWM:") - before;
}

std::string grid_name(const std::vector<int>& cells) { return fmt::format("{}", fmt::join(cells, "×")); }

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

int run_sections(std::string_view program, std::vector<std::string_view> arguments,
                 const std::vector<Section>& sections) {
  const bool quick = std::erase(arguments, "--quick") > 0;
  for (const std::string_view name : arguments) {
    if (std::ranges::count(sections, name, &Section::name) > 0) continue;
    fmt::print(stderr, "usage: {} [--quick]", program);
    for (const Section& section : sections) fmt::print(stderr, " [{}]", section.name);
    fmt::print(stderr, "\n");
    return name == "--help" ? 0 : 2;
  }
  int status = 0;
  for (const Section& section : sections) {
    try {
      if (arguments.empty() || std::ranges::count(arguments, section.name) > 0) section.run(quick);
    } catch (const std::exception& error) {
      fmt::print(stderr, "{}: {}: {}\n", program, section.name, error.what());
      status = 1;
    }
  }
  return status;
}

}  // namespace wicker::tools::benchmark
