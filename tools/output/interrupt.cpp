#include "tools/output/interrupt.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

namespace wicker::tools {
namespace {

// A signal handler can reach nothing but globals. It writes `pending_signal` and then reads `open_guards`,
// and a guard does the reverse, so at least one of them sees the other.
std::atomic<int> pending_signal = 0;
std::atomic<int> open_guards = 0;

void die_of(int signal) {
  std::signal(signal, SIG_DFL);
  kill(getpid(), signal);
}

void on_signal(int signal) {
  const bool insistent = pending_signal.exchange(signal) == SIGINT && signal == SIGINT;
  if (insistent || open_guards == 0) die_of(signal);
}

}  // namespace

void handle_interrupts() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, on_signal) == SIG_IGN) std::signal(signal, SIG_IGN);  // As nohup asks.
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A file that is too large is a failed write like any other.
}

InterruptGuard::InterruptGuard() {
  if (open_guards++ == 0 && interrupted()) die_of(pending_signal);
}

InterruptGuard::~InterruptGuard() {
  if (--open_guards == 0 && interrupted()) die_of(pending_signal);
}

bool interrupted() { return pending_signal != 0; }

}  // namespace wicker::tools
