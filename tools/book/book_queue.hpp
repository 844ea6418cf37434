#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <map>
#include <mutex>
#include <optional>

#include "tools/book/lookahead.hpp"
#include "tools/book/results/result_log.hpp"

namespace wicker::tools {

struct Job {
  std::size_t ticket = 0;  ///< Counts from 0, in input order.
  BookEntry entry;
};

/// Hands out the trades of a book to any number of threads, and writes their results in input order as they
/// finish. It reads no further while too many results wait behind a slow trade, so memory stays flat.
class BookQueue {
 public:
  BookQueue(Lookahead& entries, ResultLog& log) : entries_(entries), log_(log) {}

  /// Waits for room. Empty at the end of the book, and once reading or writing has failed.
  [[nodiscard]] std::optional<Job> take();
  /// Whether take() would wait for results, or for a silent pipe.
  [[nodiscard]] bool would_wait();

  /// Every job must be finished. The outcome of an entry with an error is not looked at.
  void finish(const Job& job, const Outcome& outcome);

  /// Throws if a write failed. Call it once all jobs are finished.
  void rethrow() const;

 private:
  Lookahead& entries_;
  ResultLog& log_;

  std::mutex reading_;  ///< Apart, so that results flow while a pipe is silent.
  std::size_t taken_ = 0;

  std::mutex writing_;
  std::condition_variable room_;
  std::map<std::size_t, Report> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::size_t written_ = 0;

  std::exception_ptr write_fault_;
};

}  // namespace wicker::tools
