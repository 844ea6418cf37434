#pragma once

#include <optional>
#include <vector>

#include "tools/book/book_queue.hpp"
#include "tools/book/risk/book_risk.hpp"
#include "tools/input/market/surface_pool.hpp"

namespace wicker::tools {

/// The Greeks that a book's risk has unless others are asked for.
inline constexpr GreekSet usual_risk_greeks{
    .delta = true, .gamma = true, .vega = true, .rho = true, .theta = true};

/// Each trade today, and then once for each scenario that moves it. These are separate jobs, so even a short
/// book keeps every core busy.
class RiskWorkload : public Workload {
 public:
  RiskWorkload(const GreekSet& greeks, std::vector<pricing::Shift> shifts, RiskTally::Listener listener);

  [[nodiscard]] std::optional<Job> next() final;
  [[nodiscard]] bool would_wait() final;
  [[nodiscard]] Delivery prepare(const Job& job, const Outcome& outcome) final;

  /// Once the queue is done.
  [[nodiscard]] const BookRisk& risk() const { return tally_.risk(); }

 private:
  [[nodiscard]] virtual std::optional<BookEntry> next_entry() = 0;
  [[nodiscard]] virtual bool entry_would_wait() { return false; }

  void skip_idle_scenarios();

  std::vector<pricing::Shift> shifts_;
  RiskTally tally_;
  SurfacePool surfaces_;  ///< Equal shifts of equal quotes share a fit.
  Trade trade_;           ///< Whose scenarios are being handed out,
  std::size_t scenario_;  ///< and the next of them.
};

}  // namespace wicker::tools
