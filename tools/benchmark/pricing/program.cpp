// What only the whole program shows: its start, and its use of threads.
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <stdexcept>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/benchmark/pricing/sections.hpp"

namespace wicker::tools::pricing_benchmark {
namespace {

/// Runs a program with its output discarded. Throws unless it succeeds, which for wicker means that every
/// trade reached its tolerance.
void run_program(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  int status = posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0 || waitpid(child, &status, 0) != child || status != 0) {
    throw std::runtime_error(fmt::format("{} failed", fmt::join(words, " ")));
  }
}

/// Writes variants of american-put-2 to a file in the build folder, and returns its path.
std::string write_book(int size) {
  std::string path = WICKER_BINARY_DIR "/benchmark-book.jsonl";
  const Trade trade = reference("american-put-2").trade;
  std::ofstream book(path);
  for (int n = 0; n < size; ++n) {
    book << fmt::format(
        R"({{"type": "put", "exercise": "american", "strike": 100, "maturity": 1, "rate": 0.05, )"
        R"("vols": [0.2, 0.3], "correlation": 0.3, "spots": [{}]}})"
        "\n",
        fmt::join(variant(trade, n).spots, ", "));
  }
  if (!book.flush()) throw std::runtime_error("cannot write " + path);
  return path;
}

/// The two counts take turns, so that a slow spell of the machine falls on both.
template <class Work>
void print_gain(const std::string& name, bool quick, Work with_threads) {
  double one = INFINITY;
  double two = INFINITY;
  std::string accuracy;
  for (int round = 0; round < (quick ? 1 : 3); ++round) {
    one = std::min(one, wall_seconds(quick ? 0 : 0.3, [&] { accuracy = with_threads(1); }));
    two = std::min(two, wall_seconds(quick ? 0 : 0.3, [&] { accuracy = with_threads(2); }));
  }
  print_row({name, accuracy, duration(one), duration(two), fmt::format("{:.2f}", one / two)});
}

}  // namespace

void measure_threads(bool quick) {
  print_heading("Two threads in pricing",
                "By the wall clock. The book goes through the program, with its reading and writing.",
                {"Work", "Estimate", "One thread", "Two threads", "Gain"});
  const int size = quick ? 10 : 1000;
  const std::string book = write_book(size);
  print_gain(fmt::format("{} variants of american-put-2", size), quick, [&](int threads) {
    run_program({WICKER_PROGRAM, "price", book, "--json", "--threads", std::to_string(threads)});
    return "within 1e-04";
  });
  const int assets = quick ? 3 : 30;
  const Trade large = american_put(assets);
  for (const double tolerance : {1e-3, 1e-4}) {
    print_gain(
        fmt::format("An American put on {} assets, to {:.0e}", assets, tolerance), quick, [&](int threads) {
          return estimate(price(large, {.tolerance = tolerance, .threads = threads, .max_seconds = 5}));
        });
  }
  const Trade small = reference("american-put-2").trade;
  print_gain(small.id, quick, [&](int threads) { return estimate(price(small, {.threads = threads})); });
}

void measure_start_up(bool quick) {
  print_heading("Start-up",
                "From the start of a process to its exit, by the wall clock, with default options.",
                {"Program", "Time", "Over the empty program"});
  const std::vector<std::pair<std::string, std::vector<std::string>>> programs{
      {"An empty program", {WICKER_EMPTY_PROGRAM}},
      {"`wicker --version`", {WICKER_PROGRAM, "--version"}},
      {"`wicker price` on american-put-2, to 1e-4", {WICKER_PROGRAM, "price", write_book(1)}}};
  double empty = 0;
  for (const auto& program : programs) {
    const double seconds = wall_seconds(quick ? 0.1 : 1, [&] { run_program(program.second); });
    print_row({program.first, duration(seconds), empty > 0 ? duration(seconds - empty) : ""});
    if (empty == 0) empty = seconds;
  }
}

}  // namespace wicker::tools::pricing_benchmark
