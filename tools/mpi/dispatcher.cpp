#include "tools/mpi/dispatcher.hpp"

#include "tools/book/wire.hpp"

namespace wicker::tools {
namespace {

constexpr double short_task_seconds = 5e-3;
constexpr int short_tasks_per_seat = 8;

}  // namespace

Dispatcher::Dispatcher(Messenger& messenger, const Session& session)
    : messenger_(messenger), sends_ahead_(!session.trade), own_crew_(session, messenger.cores().front()) {
  const std::string opening = wire::pack(session.settings, session.trade);
  for (const int cores : messenger.cores()) {
    const auto rank = static_cast<int>(ranks_.size());
    if (rank > 0) messenger.send(rank, Tag::session, opening);
    ranks_.push_back({session.threads(cores), session.seats(cores), session.seats(cores)});
    free_.push_back(rank);
  }
}

void Dispatcher::hand_out(const Supply& supply) {
  while (!free_.empty()) {
    const int number = free_.front();
    Rank& rank = ranks_[static_cast<std::size_t>(number)];
    std::optional<Task> task = supply(rank.threads);
    if (!task) return;
    if (number == 0) {
      own_crew_.give(std::move(*task));
    } else {
      messenger_.send(number, Tag::task, wire::pack(task->ticket, task->bytes));
    }
    ++out_;
    free_.pop_front();
    if (++rank.out < rank.capacity) free_.push_back(number);
  }
}

bool Dispatcher::receive(const Delivery& deliver, std::chrono::microseconds timeout) {
  int number = 0;
  std::optional<Task> task = own_crew_.collect({});
  if (const std::optional<Message> message = task ? std::nullopt : messenger_.poll()) {
    number = message->rank;
    Task& answer = task.emplace();
    wire::unpack(message->bytes, answer.ticket, answer.bytes, answer.seconds);
  }
  if (!task) task = own_crew_.collect(timeout);
  if (!task) return false;

  Rank& rank = ranks_[static_cast<std::size_t>(number)];
  const bool was_free = rank.out < rank.capacity;
  --out_;
  --rank.out;
  rank.capacity =
      rank.seats * (sends_ahead_ && task->seconds < short_task_seconds ? short_tasks_per_seat : 1);
  if (!was_free && rank.out < rank.capacity) free_.push_back(number);
  if (was_free && rank.out >= rank.capacity) std::erase(free_, number);
  deliver(*task);
  return true;
}

void Dispatcher::cancel() {
  own_crew_.cancel();
  for (std::size_t k = 1; k < ranks_.size(); ++k) {
    if (ranks_[k].out > 0) messenger_.send(static_cast<int>(k), Tag::cancel);
  }
}

void Dispatcher::run(const Supply& supply, const Delivery& deliver, const pde::KeepGoing& keep_going) {
  Patience patience;
  for (bool going = true;;) {
    if (going && keep_going && !keep_going()) {
      going = false;
      cancel();
    }
    if (going) hand_out(supply);
    if (out_ == 0) return;
    if (receive(deliver, patience.sleep())) patience.reset();
  }
}

}  // namespace wicker::tools
