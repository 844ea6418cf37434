#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "tools/mpi/crew.hpp"
#include "tools/mpi/messenger.hpp"

namespace wicker::tools {

/// Rank 0's side of a session: gives each task to whichever rank is free, itself included.
class Dispatcher {
 public:
  /// The next task, for a rank with so many threads; none if there is none for now.
  using Supply = std::function<std::optional<Task>(int threads)>;
  using Delivery = std::function<void(const Task&)>;

  Dispatcher(Messenger& messenger, const Session& session);

  /// Returns when no task is out and the supply has none. Once `keep_going` is false, the tasks that are out
  /// are cancelled and no more are asked for.
  void run(const Supply& supply, const Delivery& deliver, const pde::KeepGoing& keep_going);

 private:
  struct Rank {
    int threads = 1;
    int seats = 1;
    int capacity = 1;  ///< More than its seats while its tasks are so short that a round trip would show.
    int out = 0;
  };

  void hand_out(const Supply& supply);
  [[nodiscard]] bool receive(const Delivery& deliver, std::chrono::microseconds timeout);
  void cancel();

  Messenger& messenger_;
  bool sends_ahead_;
  Crew own_crew_;
  std::vector<Rank> ranks_;
  std::deque<int> free_;  ///< The ranks that are below their capacity, the longest waiting first.
  int out_ = 0;
};

}  // namespace wicker::tools
