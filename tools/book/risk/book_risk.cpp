#include "tools/book/risk/book_risk.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/ranges.h>

#include "tools/output/digits.hpp"

namespace wicker::tools {
namespace {

std::string missed_text(const Result& result) {
  return "the tolerance was not reached; the error of its price is " + error_digits(result.error_estimate);
}

}  // namespace

std::string Remark::text() const {
  if (id.empty()) return message;
  return fmt::format("trade {}{}: {}", id, count > 1 ? fmt::format(" and {} more", count - 1) : "", message);
}

std::string shift_text(const pricing::Shift& shift) {
  std::vector<std::string> parts;
  if (shift.spots != 0) parts.push_back(fmt::format("spots {:+g}%", 100 * shift.spots));
  if (shift.vols != 0) parts.push_back(fmt::format("vols {:+g}%", 100 * shift.vols));
  if (shift.correlation != 0) parts.push_back(fmt::format("correlation {:+g}", shift.correlation));
  return parts.empty() ? "no shift" : fmt::format("{}", fmt::join(parts, ", "));
}

RiskTally::RiskTally(const GreekSet& greeks, const std::vector<pricing::Shift>& shifts, Listener listener)
    : risk_{.greeks = greeks}, listener_(std::move(listener)) {
  for (const pricing::Shift& shift : shifts) risk_.scenarios.push_back({shift});
}

void RiskTally::note_problem(const std::string& message, ExitStatus status) {
  const Remark remark{id_, message};
  risk_.status = worse(risk_.status, status);
  listener_(remark.text());
  if (risk_.problems.size() < BookRisk::remarks_kept) {
    risk_.problems.push_back(remark);
  } else {
    ++risk_.remarks_dropped;
  }
}

void RiskTally::note_warning(const std::string& id, const std::string& message) {
  if (std::find(said_.begin(), said_.end(), message) != said_.end()) return;
  said_.push_back(message);
  if (const auto known = warning_places_.find(message); known != warning_places_.end()) {
    ++risk_.warnings[known->second].count;
  } else if (risk_.warnings.size() < BookRisk::remarks_kept) {
    warning_places_.emplace(message, risk_.warnings.size());
    risk_.warnings.push_back({id, message});
  } else {
    ++risk_.remarks_dropped;
    listener_("warning: " + Remark{id, message}.text());
  }
}

void RiskTally::add_trade(const BookEntry& entry, const Outcome& outcome) {
  const Trade& trade = entry.trade;
  const Result& result = outcome.result;
  id_ = trade.id;
  quantity_ = trade.quantity;
  today_.reset();
  said_.clear();
  ++risk_.trades;
  if (!entry.book_warning.empty()) note_warning("", entry.book_warning);
  for (const std::string& warning : entry.warnings) note_warning(id_, warning);

  std::string error = entry.error.empty() ? outcome.error : entry.error;
  if (error.empty() && !std::isfinite(risk_.exposure.value + quantity_ * result.price))
    error = "quantity: is too large to sum";
  if (!error.empty()) {
    ++risk_.failed;
    note_problem(entry.place.empty() ? error : entry.place + ": " + error,
                 outcome.error.empty() ? ExitStatus::bad_input : outcome.status);
    return;
  }
  risk_.exposure.add(trade, result);
  today_ = Result{result.price, result.error_estimate, result.converged};
  for (const std::string& warning : result.warnings) note_warning(id_, warning);
  if (trade.names.empty())
    note_warning(id_, "names: none are given, so the Greeks are summed by position, as #1, #2 and so on");
  if (!result.converged || !pricing::has_greeks(result, risk_.greeks)) {
    ++risk_.not_converged;
    note_problem(pricing::has_greeks(result, risk_.greeks)
                     ? missed_text(result)
                     : "some of its Greeks were left out, so the totals lack them",
                 ExitStatus::not_converged);
  }
}

void RiskTally::add_scenario(std::size_t scenario, const Outcome* outcome,
                             const std::vector<std::string>& warnings) {
  if (!today_) return;
  const Result& today = *today_;
  ScenarioTotal& total = risk_.scenarios[scenario];
  const bool repriced = outcome != nullptr && outcome->error.empty();
  const Result& result = repriced ? outcome->result : today;
  total.value += quantity_ * result.price;
  total.profit += quantity_ * (result.price - today.price);
  total.error_estimate += pricing::position_error(quantity_, result.error_estimate);
  if (!result.converged) ++total.not_converged;
  if (outcome == nullptr) return;

  for (const std::string& warning : warnings) note_warning(id_, warning);
  // Of a scenario's own warnings, only a repair changes what was asked for.
  for (const std::string& warning : result.warnings) {
    if (warning.starts_with("correlation")) note_warning(id_, warning);
  }
  if (!repriced) {
    ++total.failed;
    note_problem(fmt::format("with {}: {}", shift_text(total.shift), outcome->error), outcome->status);
  } else if (!result.converged) {
    note_problem(fmt::format("with {}: {}", shift_text(total.shift), missed_text(result)),
                 ExitStatus::not_converged);
  }
}

}  // namespace wicker::tools
