#pragma once

#include "tools/book/book_queue.hpp"
#include "tools/book/outcome.hpp"

namespace wicker::tools {

/// Who does the pricing: the threads of this process, or the ranks of a cluster.
class Workforce {
 public:
  Workforce() = default;
  Workforce(const Workforce&) = delete;
  Workforce& operator=(const Workforce&) = delete;
  virtual ~Workforce() = default;

  /// Everyone works on the grids of one trade.
  [[nodiscard]] virtual Outcome price_alone(const Trade& trade, const Settings& settings) = 0;

  /// Everyone takes whole trades until the queue is empty.
  virtual void price_book(BookQueue& queue, const Settings& settings) = 0;
};

class ThreadWorkforce final : public Workforce {
 public:
  [[nodiscard]] Outcome price_alone(const Trade& trade, const Settings& settings) override;
  void price_book(BookQueue& queue, const Settings& settings) override;
};

/// Prices a job, unless its trade could not be read.
[[nodiscard]] Outcome outcome_of(const Job& job, SharedPricer& pricer);

/// The threads that this process may use: its cores within its CPU quota, or OMP_NUM_THREADS.
[[nodiscard]] int available_threads();

}  // namespace wicker::tools
