#include "tools/book/book_queue.hpp"

#include <utility>

namespace wicker::tools {
namespace {

constexpr std::size_t max_waiting_bytes = std::size_t{16} << 20;

}  // namespace

bool BookQueue::would_wait() {
  const std::scoped_lock lock(reading_, writing_);
  return waiting_bytes_ >= max_waiting_bytes || workload_.would_wait();
}

std::optional<Job> BookQueue::take() {
  {
    std::unique_lock lock(writing_);
    room_.wait(lock, [&] { return write_fault_ || waiting_bytes_ < max_waiting_bytes; });
    if (write_fault_) return std::nullopt;
  }
  const std::lock_guard lock(reading_);
  std::optional<Job> job = workload_.next();
  if (job) job->ticket = taken_++;
  return job;
}

void BookQueue::finish(const Job& job, const Outcome& outcome) {
  std::unique_lock lock(writing_, std::defer_lock);
  try {
    Delivery delivery = workload_.prepare(job, outcome);
    lock.lock();
    if (write_fault_) return;
    waiting_bytes_ += delivery.bytes;
    waiting_.emplace(job.ticket, std::move(delivery));
    for (auto next = waiting_.begin(); next != waiting_.end() && next->first == written_; ++written_) {
      next->second.deliver();
      waiting_bytes_ -= next->second.bytes;
      next = waiting_.erase(next);
    }
  } catch (...) {
    if (!lock) lock.lock();
    write_fault_ = std::current_exception();
  }
  room_.notify_all();
  if (!write_fault_) workload_.show_progress();
}

void BookQueue::rethrow() const {
  if (write_fault_) std::rethrow_exception(write_fault_);
}

}  // namespace wicker::tools
