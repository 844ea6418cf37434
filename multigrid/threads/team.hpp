// Threads that work on one thing together. They are not OpenMP's, whose runtime binds the host's threads,
// hangs in a forked child, and ends the process when the system refuses it a thread.
#pragma once

namespace wicker::multigrid {

class Barrier;

/// One thread's place in a team.
struct Member {
  int thread = 0;   ///< The caller is thread 0.
  int threads = 1;  ///< The size of the team.
  Barrier* barrier = nullptr;

  /// Returns when every member has called it. Work that does so must not throw.
  void wait_for_team() const;
};

/// A borrowed callable, so that starting a team allocates nothing once its threads exist.
struct TeamWork {
  void (*call)(const void* callable, const Member&) = nullptr;
  const void* callable = nullptr;
};

void run_on_pool(int threads, TeamWork work);

/// Whether this thread is at work in a team of several.
[[nodiscard]] bool in_team();

/// Calls work(member) on up to `threads` threads, and returns when all are done. The team is smaller if the
/// system refuses threads, and is the caller alone inside another team. Rethrows what a member threw.
template <class Work>
void run_team(int threads, const Work& work) {
  if (threads <= 1 || in_team()) {
    work(Member{});
  } else {
    const auto call = [](const void* callable, const Member& member) {
      (*static_cast<const Work*>(callable))(member);
    };
    run_on_pool(threads, {call, &work});
  }
}

}  // namespace wicker::multigrid
