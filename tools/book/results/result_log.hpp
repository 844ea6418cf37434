#pragma once

#include <chrono>
#include <mutex>
#include <string>

#include "tools/book/results/checkpoint.hpp"
#include "tools/output/sink.hpp"

namespace wicker::tools {

/// All that is said about one trade.
struct Report {
  std::string text{};      ///< For the output.
  std::string messages{};  ///< For standard error.
  ExitStatus status = ExitStatus::success;
};

/// Writes results in the format asked for, their errors and warnings to standard error, and between them a
/// line of progress if that is a terminal. Any thread may call it.
class ResultLog {
 public:
  ResultLog(const PriceRequest& request, const BookShape& shape, const Resumption& done);

  [[nodiscard]] Report prepare(const BookEntry& entry, Outcome outcome) const;
  void write(const Report& report);

  void show_progress(const Progress& progress);
  void show_book_progress();
  void clear_progress();

  /// The worst status of any trade.
  [[nodiscard]] ExitStatus close();

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool progress_is_due();
  void draw(const std::string& line);

  const PriceRequest& request_;
  BookShape shape_;
  bool on_terminal_;
  Clock::time_point start_ = Clock::now();

  std::mutex mutex_;
  Sink sink_;
  std::string heading_;  ///< Until the first result takes it along.
  std::size_t written_;
  ExitStatus status_;
  Clock::time_point next_draw_;
  bool drawn_ = false;
};

}  // namespace wicker::tools
