#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <optional>

#include "tools/book/outcome.hpp"
#include "tools/input/book_reader.hpp"

namespace wicker::tools {

struct Job {
  std::size_t ticket = 0;  ///< Counts from 0, in input order.
  BookEntry entry{};
  std::optional<std::size_t> scenario{};  ///< Set for a revaluation, which needs no more than a price.
};

/// A result that waits for its turn.
struct Delivery {
  std::size_t bytes = 0;  ///< About what it holds.
  std::function<void()> deliver;
};

/// Where a queue's jobs come from, and where their results go.
class Workload {
 public:
  Workload() = default;
  Workload(const Workload&) = delete;
  Workload& operator=(const Workload&) = delete;
  virtual ~Workload() = default;

  // One thread at a time calls these two. The queue gives the tickets.
  [[nodiscard]] virtual std::optional<Job> next() = 0;
  [[nodiscard]] virtual bool would_wait() = 0;

  /// Any thread may call it. The deliveries run one at a time, in the order of the jobs.
  [[nodiscard]] virtual Delivery prepare(const Job& job, const Outcome& outcome) = 0;

  /// Any thread may call it.
  virtual void show_progress() {}
};

/// Hands out the trades of a book to any number of threads, and delivers their results in input order as they
/// finish. It reads no further while too many results wait behind a slow trade, so memory stays flat.
class BookQueue {
 public:
  explicit BookQueue(Workload& workload) : workload_(workload) {}

  /// Waits for room. Empty at the end of the book, and once reading or writing has failed.
  [[nodiscard]] std::optional<Job> take();
  /// Whether take() would wait for results, or for a silent pipe.
  [[nodiscard]] bool would_wait();

  /// Every job must be finished. The outcome of an entry with an error is not looked at.
  void finish(const Job& job, const Outcome& outcome);

  /// Throws if a write failed. Call it once all jobs are finished.
  void rethrow() const;

 private:
  Workload& workload_;

  std::mutex reading_;  ///< Apart, so that results flow while a pipe is silent.
  std::size_t taken_ = 0;

  std::mutex writing_;
  std::condition_variable room_;
  std::map<std::size_t, Delivery> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::size_t written_ = 0;

  std::exception_ptr write_fault_;
};

}  // namespace wicker::tools
