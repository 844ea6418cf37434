// Each calling thread keeps a thread pool of its own until it ends, so callers never wait for each other.
#include "multigrid/threads/team.hpp"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <memory>
#include <thread>
#include <utility>
#include <vector>

#include "multigrid/threads/cores.hpp"

namespace wicker::multigrid {
namespace {

using SteadyClock = std::chrono::steady_clock;

/// The members of a team mostly arrive within this time of each other.
constexpr std::chrono::microseconds spinning_time{20};
/// Waking a thread takes as long as a pass over a small grid, so a waiter stays awake between passes.
constexpr std::chrono::milliseconds waking_time{2};
/// After the system has refused a thread, no other is asked for until this has passed.
constexpr std::chrono::seconds retry_time{1};

}  // namespace

/// A count that threads wait on, in a cache line of its own.
class alignas(64) Signal {
 public:
  [[nodiscard]] unsigned count() const { return count_; }

  void raise() {
    ++count_;
    count_.notify_all();
  }

  /// Spins, then gives way to whoever else needs the core, then sleeps.
  void wait_past(unsigned seen) const {
    for (const SteadyClock::time_point start = SteadyClock::now(); count_ == seen;) {
      const SteadyClock::duration waited = SteadyClock::now() - start;
      if (waited > waking_time) {
        count_.wait(seen);
      } else if (waited > spinning_time) {
        std::this_thread::yield();
      }
    }
  }

 private:
  std::atomic<unsigned> count_ = 0;
};

class Barrier {
 public:
  /// Returns the count that `wait` needs.
  unsigned arrive(int threads) {
    const unsigned seen = opened_.count();
    if (++arrived_ == threads) {
      arrived_ = 0;
      opened_.raise();
    }
    return seen;
  }

  void wait(unsigned seen) const { opened_.wait_past(seen); }

 private:
  std::atomic<int> arrived_ = 0;
  Signal opened_;
};

namespace {

thread_local bool is_member = false;

class ThreadPool {
 public:
  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  ~ThreadPool() {
    // Later destructors that price do so alone.
    if (std::exchange(is_member, true)) {  // exit() was called inside a team, whose workers still run.
      for (auto& worker : workers_) static_cast<void>(worker.release());
      return;
    }
    work_ = {};
    for (const auto& worker : workers_) worker->orders.raise();
    for (const auto& worker : workers_) pthread_join(worker->handle, nullptr);
  }

  void run(int threads, TeamWork work) {
    while (std::ssize(workers_) + 1 < threads && add_worker()) continue;
    size_ = std::min(threads, static_cast<int>(workers_.size()) + 1);
    work_ = work;
    for (int n = 0; n + 1 < size_; ++n) workers_[n]->orders.raise();
    is_member = true;
    barrier_.wait(take_part(0));
    is_member = false;
    if (failed_.exchange(false)) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

  /// A forked child has only the thread that forked.
  void forget_workers() { workers_.clear(); }

 private:
  struct Worker {
    Signal orders;
    ThreadPool* pool = nullptr;
    int thread = 0;
    pthread_t handle{};
  };

  bool add_worker() {
    if (SteadyClock::now() < next_try_) return false;
    Worker& worker = *workers_.emplace_back(std::make_unique<Worker>());
    worker.pool = this;
    worker.thread = static_cast<int>(workers_.size());
    if (pthread_create(&worker.handle, nullptr, serve, &worker) == 0) return true;
    workers_.pop_back();
    next_try_ = SteadyClock::now() + retry_time;
    return false;
  }

  static void* serve(void* argument) {
    const Worker& worker = *static_cast<const Worker*>(argument);
    is_member = true;
    spread_over_openmp_places();
    for (unsigned done = 0;; ++done) {
      worker.orders.wait_past(done);
      if (worker.pool->work_.call == nullptr) return nullptr;
      worker.pool->take_part(worker.thread);
    }
  }

  /// Ends by arriving at the barrier, where only the caller waits.
  unsigned take_part(int thread) {
    try {
      work_.call(work_.callable, {thread, size_, &barrier_});
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
    return barrier_.arrive(size_);
  }

  Barrier barrier_;
  std::vector<std::unique_ptr<Worker>> workers_;  ///< Threads 1, 2, ...
  SteadyClock::time_point next_try_;
  TeamWork work_;  ///< Empty to dismiss the workers.
  std::exception_ptr failure_;
  int size_ = 1;
  std::atomic<bool> failed_ = false;
};

ThreadPool& own_pool() {
  thread_local ThreadPool pool;
  return pool;
}

void forget_workers_of_parent() {
  if (!is_member) own_pool().forget_workers();
}

}  // namespace

void Member::wait_for_team() const {
  if (threads > 1) barrier->wait(barrier->arrive(threads));
}

bool in_team() { return is_member; }

void run_on_pool(int threads, TeamWork work) {
  [[maybe_unused]] static const int registered = pthread_atfork(nullptr, nullptr, forget_workers_of_parent);
  own_pool().run(threads, work);
}

}  // namespace wicker::multigrid
