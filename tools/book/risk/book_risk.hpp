// The totals of a book, today and under scenarios, with all that keeps them from being whole.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "pricing/desk/exposure.hpp"
#include "pricing/desk/shift.hpp"
#include "tools/book/outcome.hpp"
#include "tools/input/book_reader.hpp"

namespace wicker::tools {

struct ScenarioTotal {
  pricing::Shift shift;
  double value = 0;
  double profit = 0;  ///< Summed trade by trade, so it is exactly 0 where nothing moves.
  double error_estimate = 0;
  std::size_t failed = 0;  ///< Trades that have a price today but none here, and count at today's.
  std::size_t not_converged = 0;
};

/// What is said of one trade, or of several alike.
struct Remark {
  std::string id;  ///< Of the first; empty for the book as a whole.
  std::string message;
  std::size_t count = 1;

  [[nodiscard]] std::string text() const;
};

struct BookRisk {
  /// Of each kind. Later ones are only passed on, which keeps memory flat.
  static constexpr std::size_t remarks_kept = 200;

  GreekSet greeks{};
  pricing::Exposure exposure{};
  std::vector<ScenarioTotal> scenarios{};
  std::size_t trades = 0;          ///< With those that failed,
  std::size_t failed = 0;          ///< which are in no total.
  std::size_t not_converged = 0;   ///< They count at their best price.
  std::vector<Remark> problems{};  ///< Failures and missed tolerances, today and in the scenarios.
  std::vector<Remark> warnings{};
  std::size_t remarks_dropped = 0;
  ExitStatus status = ExitStatus::success;
};

/// Adds up trades in the order in which it is given them.
class RiskTally {
 public:
  /// Hears of each problem at once, and of each warning that the tally has no room for.
  using Listener = std::function<void(const std::string&)>;

  RiskTally(const GreekSet& greeks, const std::vector<pricing::Shift>& shifts, Listener listener);

  /// Then come the trade's scenarios, each once.
  void add_trade(const BookEntry& entry, const Outcome& outcome);
  /// `outcome` is null for a scenario that leaves the trade as it is.
  void add_scenario(std::size_t scenario, const Outcome* outcome, const std::vector<std::string>& warnings);

  [[nodiscard]] const BookRisk& risk() const { return risk_; }

 private:
  void note_problem(const std::string& message, ExitStatus status);
  void note_warning(const std::string& id, const std::string& message);

  BookRisk risk_;
  Listener listener_;
  std::map<std::string, std::size_t> warning_places_;

  // The latest trade.
  std::string id_;
  double quantity_ = 0;
  std::optional<Result> today_;  ///< Empty if it failed.
  std::vector<std::string> said_;
};

/// Such as "spots -10%, vols +5%".
[[nodiscard]] std::string shift_text(const pricing::Shift& shift);

}  // namespace wicker::tools
