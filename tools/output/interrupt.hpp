// Ctrl-C and kill end the program at once, except inside a guard, where they wait for its end.
#pragma once

namespace wicker::tools {

/// Takes over SIGINT, SIGTERM and SIGHUP. The program still dies of the signal, so that a shell loop stops
/// too, and a second Ctrl-C never waits.
void handle_interrupts();

class InterruptGuard {
 public:
  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();
};

/// Whether a signal is waiting for a guard to end.
[[nodiscard]] bool interrupted();

}  // namespace wicker::tools
