#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "tools/mpi/service.hpp"

namespace wicker::tools {

struct Task {
  std::size_t ticket = 0;
  std::string bytes{};  ///< The question on the way out, the answer on the way back.
  double seconds = 0;   ///< That the answer took.
};

/// The threads of one rank. They answer tasks while its main thread minds the messages.
class Crew {
 public:
  Crew(const Session& session, int cores);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  void give(Task task);
  /// Tells the tasks given so far to stop early. They are still answered.
  void cancel();
  [[nodiscard]] std::optional<Task> collect(std::chrono::microseconds timeout);

 private:
  void work();

  Service service_;
  std::mutex mutex_;
  std::condition_variable asked_;
  std::condition_variable answered_;
  std::deque<Task> questions_;
  std::deque<Task> answers_;
  std::size_t given_ = 0;
  std::size_t started_ = 0;
  std::atomic<std::size_t> cancelled_ = 0;  ///< So many tasks, from the first.
  bool closing_ = false;
  std::vector<std::jthread> threads_;  ///< Last, so that they end before the rest does.
};

}  // namespace wicker::tools
