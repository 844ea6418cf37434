#include "tools/mpi/crew.hpp"

#include <utility>

namespace wicker::tools {

Crew::Crew(const Session& session, int cores) : service_(make_service(session, cores)) {
  for (int k = 0; k < session.seats(cores); ++k) threads_.emplace_back([this] { work(); });
}

Crew::~Crew() {
  const std::lock_guard lock(mutex_);
  closing_ = true;
  cancelled_ = given_;
  asked_.notify_all();
}

void Crew::give(Task task) {
  {
    const std::lock_guard lock(mutex_);
    questions_.push_back(std::move(task));
    ++given_;
  }
  asked_.notify_one();
}

void Crew::cancel() {
  const std::lock_guard lock(mutex_);
  cancelled_ = given_;
}

std::optional<Task> Crew::collect(std::chrono::microseconds timeout) {
  std::unique_lock lock(mutex_);
  const auto has_answer = [&] { return !answers_.empty(); };
  if (!(timeout.count() > 0 ? answered_.wait_for(lock, timeout, has_answer) : has_answer()))
    return std::nullopt;
  Task task = std::move(answers_.front());
  answers_.pop_front();
  return task;
}

void Crew::work() {
  std::unique_lock lock(mutex_);
  while (true) {
    asked_.wait(lock, [&] { return closing_ || !questions_.empty(); });
    if (closing_) return;
    Task task = std::move(questions_.front());
    questions_.pop_front();
    const std::size_t position = started_++;
    lock.unlock();

    const auto start = std::chrono::steady_clock::now();
    task.bytes = service_(task.bytes, [&] { return position >= cancelled_; });
    task.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

    lock.lock();
    answers_.push_back(std::move(task));
    answered_.notify_one();
  }
}

}  // namespace wicker::tools
