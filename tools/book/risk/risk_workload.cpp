#include "tools/book/risk/risk_workload.hpp"

#include <utility>

namespace wicker::tools {

RiskWorkload::RiskWorkload(const GreekSet& greeks, std::vector<pricing::Shift> shifts,
                           RiskTally::Listener listener)
    : shifts_(std::move(shifts)), tally_(greeks, shifts_, std::move(listener)), scenario_(shifts_.size()) {}

void RiskWorkload::skip_idle_scenarios() {
  while (scenario_ < shifts_.size() && !moves(shifts_[scenario_], trade_)) ++scenario_;
}

bool RiskWorkload::would_wait() { return scenario_ == shifts_.size() && entry_would_wait(); }

std::optional<Job> RiskWorkload::next() {
  Job job;
  if (scenario_ < shifts_.size()) {
    job.scenario = scenario_;
    job.entry.trade = shifted(trade_, shifts_[scenario_++], job.entry.warnings);
    surfaces_.share(job.entry.trade.vols);
  } else if (std::optional<BookEntry> entry = next_entry()) {
    job.entry = std::move(*entry);
    trade_ = job.entry.trade;
    if (job.entry.error.empty()) scenario_ = 0;
  } else {
    return std::nullopt;
  }
  skip_idle_scenarios();
  return job;
}

Delivery RiskWorkload::prepare(const Job& job, const Outcome& outcome) {
  // A trade and its Greeks hold up to three matrices, and some dozens of short lists.
  const std::size_t assets = job.entry.trade.spots.size();
  const std::size_t bytes = 4096 + 3 * sizeof(double) * assets * assets;
  return {bytes, [this, job, outcome] {
            if (job.scenario) {
              tally_.add_scenario(*job.scenario, &outcome, job.entry.warnings);
              return;
            }
            tally_.add_trade(job.entry, outcome);
            for (std::size_t k = 0; k < shifts_.size(); ++k) {
              if (!moves(shifts_[k], job.entry.trade)) tally_.add_scenario(k, nullptr, {});
            }
          }};
}

}  // namespace wicker::tools
