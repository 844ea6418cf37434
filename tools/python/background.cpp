#include "tools/python/background.hpp"

#include <pthread.h>
#include <unistd.h>

#include <exception>
#include <future>
#include <system_error>
#include <vector>

namespace wicker::tools {
namespace {

constexpr std::chrono::milliseconds between_signal_checks{20};

std::atomic<bool> interpreter_ended = false;
std::atomic<int> calls_at_work = 0;

/// Python ends a daemon thread that asks for the GIL at exit by unwinding its stack, which C++ frames that
/// hold Python objects do not survive. Such a thread sleeps here instead, until the process ends.
void retake_gil(PyThreadState* state) {
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    while (true) pause();
  }
}

}  // namespace

// Python handles signals on the process's first thread only.
BackgroundCall::BackgroundCall()
    : signal_thread_(gettid() == getpid() ? std::this_thread::get_id() : std::thread::id()),
      next_check_(std::chrono::steady_clock::now() + between_signal_checks) {}

void BackgroundCall::run(int threads, const std::function<void()>& work) {
  ++calls_at_work;
  state_ = PyEval_SaveThread();
  std::exception_ptr failure;
  try {
    share_out(threads, work);
  } catch (...) {
    failure = std::current_exception();
  }
  --calls_at_work;
  retake_gil(state_);
  if (PyErr_Occurred() != nullptr) throw pybind11::error_already_set();
  if (failure) std::rethrow_exception(failure);
}

// What a signal's handler raises stays pending until run() throws it.
bool BackgroundCall::keep_going() {
  using std::chrono::steady_clock;
  if (!cancelled_ && std::this_thread::get_id() == signal_thread_ && steady_clock::now() >= next_check_) {
    retake_gil(state_);
    if (PyErr_CheckSignals() != 0) cancelled_ = true;
    state_ = PyEval_SaveThread();
    next_check_ = steady_clock::now() + between_signal_checks;
  }
  return !cancelled_ && !interpreter_ended;
}

// The threads end with the call, so an idle interpreter has none of ours when it forks.
void BackgroundCall::share_out(int threads, const std::function<void()>& work) {
  std::vector<std::future<void>> workers;
  try {
    while (std::ssize(workers) < threads) workers.push_back(std::async(std::launch::async, std::cref(work)));
  } catch (const std::system_error&) {  // The system has no more threads to give.
    if (workers.empty()) work();
  }
  try {
    for (std::future<void>& worker : workers) {
      while (worker.wait_for(between_signal_checks) != std::future_status::ready) keep_going();
      worker.get();
    }
  } catch (...) {
    cancelled_ = true;
    throw;
  }
}

// The work must end before the destructors of the tables that it reads.
void stop_background_at_exit() {
  pthread_atfork(nullptr, nullptr, [] { calls_at_work = 0; });
  Py_AtExit([] {
    interpreter_ended = true;
    while (calls_at_work > 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  });
  interpreter_ended = false;  // An embedding program may start another interpreter.
}

}  // namespace wicker::tools
