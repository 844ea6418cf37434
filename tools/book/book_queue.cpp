#include "tools/book/book_queue.hpp"

#include <utility>

namespace wicker::tools {
namespace {

constexpr std::size_t max_waiting_bytes = std::size_t{16} << 20;

std::size_t bytes_of(const Report& report) {
  return sizeof(Report) + report.text.size() + report.messages.size();
}

}  // namespace

bool BookQueue::would_wait() {
  const std::scoped_lock lock(reading_, writing_);
  return waiting_bytes_ >= max_waiting_bytes || entries_.would_wait();
}

std::optional<Job> BookQueue::take() {
  {
    std::unique_lock lock(writing_);
    room_.wait(lock, [&] { return write_fault_ || waiting_bytes_ < max_waiting_bytes; });
    if (write_fault_) return std::nullopt;
  }
  const std::lock_guard lock(reading_);
  if (std::optional<BookEntry> entry = entries_.next()) return Job{taken_++, std::move(*entry)};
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
}

}  // namespace wicker::tools
