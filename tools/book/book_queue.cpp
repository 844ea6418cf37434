#include "tools/book/book_queue.hpp"

#include <utility>

namespace wicker::tools {
namespace {

constexpr std::size_t max_waiting_bytes = std::size_t{16} << 20;

std::size_t bytes_of(const Report& report) {
  return sizeof(Report) + report.text.size() + report.messages.size();
}

}  // namespace

BookQueue::BookQueue(std::function<std::optional<BookEntry>()> read, ResultLog& log)
    : read_(std::move(read)), log_(log) {}

bool BookQueue::has_room() {
  const std::lock_guard lock(writing_);
  return write_fault_ || waiting_bytes_ < max_waiting_bytes;
}

std::optional<Job> BookQueue::take() {
  {
    std::unique_lock lock(writing_);
    room_.wait(lock, [&] { return write_fault_ || waiting_bytes_ < max_waiting_bytes; });
    if (write_fault_) return std::nullopt;
  }
  const std::lock_guard lock(reading_);
  if (exhausted_) return std::nullopt;
  try {
    if (std::optional<BookEntry> entry = read_()) return Job{taken_++, std::move(*entry)};
  } catch (...) {
    read_fault_ = std::current_exception();
  }
  exhausted_ = true;
  return std::nullopt;
}

void BookQueue::finish(const Job& job, const Outcome& outcome) {
  std::unique_lock lock(writing_, std::defer_lock);
  try {
    Report report = log_.prepare(job.entry, outcome);
    lock.lock();
    if (write_fault_) return;
    waiting_bytes_ += bytes_of(report);
    waiting_.emplace(job.ticket, std::move(report));
    for (auto next = waiting_.begin(); next != waiting_.end() && next->first == written_; ++written_) {
      log_.write(next->second);
      waiting_bytes_ -= bytes_of(next->second);
      next = waiting_.erase(next);
    }
  } catch (...) {
    if (!lock) lock.lock();
    write_fault_ = std::current_exception();
  }
  room_.notify_all();
  if (!write_fault_) log_.show_book_progress();
}

void BookQueue::rethrow() const {
  if (write_fault_) std::rethrow_exception(write_fault_);
  if (read_fault_) std::rethrow_exception(read_fault_);
}

}  // namespace wicker::tools
