// Work that goes on while the interpreter runs other threads, answers Ctrl-C, or exits.
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>

namespace wicker::tools {

/// The part of one call that needs no GIL.
class BackgroundCall {
 public:
  BackgroundCall();

  /// Calls `work` once on each of up to `threads` threads. Throws what it threw, or what the handler of a
  /// signal raised.
  void run(int threads, const std::function<void()>& work);

  /// The work polls this, on any thread, and returns soon once it is false.
  bool keep_going();

 private:
  void share_out(int threads, const std::function<void()>& work);

  PyThreadState* state_ = nullptr;  ///< The caller's, while it has released the GIL.
  std::thread::id signal_thread_;   ///< The caller, if it is the one that handles signals.
  std::chrono::steady_clock::time_point next_check_;
  std::atomic<bool> cancelled_ = false;
};

/// Makes the interpreter's exit stop all such work. The module calls it once, on import.
void stop_background_at_exit();

}  // namespace wicker::tools
