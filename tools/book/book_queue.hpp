#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <optional>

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
  BookQueue(std::function<std::optional<BookEntry>()> read, ResultLog& log);

  /// Waits for room. Empty at the end of the book, and once reading or writing has failed.
  [[nodiscard]] std::optional<Job> take();
  /// Whether take() would not wait for results, were it called now.
  [[nodiscard]] bool has_room();

  /// Every job must be finished. The outcome of an entry with an error is not looked at.
  void finish(const Job& job, const Outcome& outcome);

  /// Throws what stopped the book, if anything did. Call it once all jobs are finished.
  void rethrow() const;

 private:
  std::function<std::optional<BookEntry>()> read_;
  ResultLog& log_;

  std::mutex reading_;  ///< Apart, so that results flow while a pipe is silent.
  std::size_t taken_ = 0;
  bool exhausted_ = false;

  std::mutex writing_;
  std::condition_variable room_;
  std::map<std::size_t, Report> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::size_t written_ = 0;
  std::exception_ptr read_fault_;
  std::exception_ptr write_fault_;
};

}  // namespace wicker::tools
