#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace wicker::tools {

enum class Tag {
  session,  ///< To a worker: a Session, which holds for the tasks after it.
  task,     ///< To a worker: a Task.
  cancel,   ///< To a worker: abandon the tasks sent so far, but answer them.
  stop,     ///< To a worker: exit.
  answer,   ///< To rank 0: a Task, with its answer.
};

struct Message {
  int rank = 0;  ///< The sender.
  Tag tag = Tag::stop;
  std::string bytes;
};

/// All the MPI of the program, from its start to its end. Only the main thread may use it. Messages from one
/// rank arrive in order, and any failure of MPI ends the whole job.
class Messenger {
 public:
  Messenger(int& argc, char**& argv);
  Messenger(const Messenger&) = delete;
  Messenger& operator=(const Messenger&) = delete;
  ~Messenger();

  [[nodiscard]] int rank() const { return rank_; }
  /// For each rank, the cores that it may use and need not share with the other ranks of its machine.
  [[nodiscard]] const std::vector<int>& cores() const { return cores_; }

  /// Returns at once, so two ranks can send each other large messages.
  void send(int rank, Tag tag, std::string bytes = "");
  [[nodiscard]] std::optional<Message> poll();

 private:
  struct Outbox;

  int rank_ = 0;
  std::vector<int> cores_;
  std::unique_ptr<Outbox> outbox_;
};

/// How long to sleep between polls. MPI's own waiting spins, and would take a core from the pricing. The
/// sleep grows with the silence, so the delay is a small share of the task that ends it.
class Patience {
 public:
  void reset() { last_news_ = std::chrono::steady_clock::now(); }
  [[nodiscard]] std::chrono::microseconds sleep() const;

 private:
  std::chrono::steady_clock::time_point last_news_ = std::chrono::steady_clock::now();
};

}  // namespace wicker::tools
