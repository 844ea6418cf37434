#include "tools/python/desk.hpp"

#include <pybind11/stl.h>

#include "tools/book/risk/risk_records.hpp"
#include "tools/book/risk/risk_workload.hpp"
#include "tools/book/workforce.hpp"
#include "tools/python/background.hpp"

namespace wicker::tools {
namespace {

/// A book that is in memory. Its problems are in the result, so nobody listens for them.
class HeldRisk final : public RiskWorkload {
 public:
  HeldRisk(const Entries& entries, const GreekSet& greeks, const pricing::ShiftLists& shifts)
      : RiskWorkload(greeks, all_shifts(shifts), [](const std::string&) {}), entries_(entries) {}

 private:
  std::optional<BookEntry> next_entry() override {
    if (taken_ == entries_.size()) return std::nullopt;
    return entries_[taken_++];
  }

  const Entries& entries_;
  std::size_t taken_ = 0;
};

}  // namespace

std::string risk_as_json(const Book& book, const Options& options, const pricing::ShiftLists& shifts) {
  const int threads = options.threads > 0 ? options.threads : available_threads();
  BackgroundCall call;
  Settings settings{.options = options, .wants_outlook = false};
  settings.options.progress = [&](const Progress&) { return call.keep_going(); };
  SharedPricer pricer(settings, threads);
  HeldRisk workload(book.entries, options.greeks, shifts);
  BookQueue queue(workload);
  call.run(threads, [&] {
    while (const std::optional<Job> job = call.keep_going() ? queue.take() : std::nullopt)
      queue.finish(*job, outcome_of(*job, pricer));
  });
  queue.rethrow();
  return risk_json(workload.risk());
}

pybind11::dict implied_as_dict(const Book& book, Options options, const pricing::ImpliedQuestion& question) {
  using pybind11::literals::operator""_a;
  const BookEntry& entry = book.entries.at(0);
  if (!entry.error.empty()) throw InputError("", entry.error);
  BackgroundCall call;
  options.progress = [&](const Progress&) { return call.keep_going(); };
  pricing::Implied implied;
  call.run(1, [&] { implied = solve_implied(entry.trade, question, options); });
  pybind11::list solutions;
  for (const pricing::Root& root : implied.solutions) solutions.append(root.x);
  entry.add_warnings_to(implied.warnings);
  return pybind11::dict("implied"_a = implied.chosen.x, "error_estimate"_a = implied.chosen.error,
                        "converged"_a = implied.converged, "solutions"_a = solutions,
                        "warnings"_a = implied.warnings);
}

std::vector<std::string> listed_names(const MarketFile& market) {
  std::vector<std::string> names;
  for (const auto& [key, alike] : market.listings) {
    for (const MarketFile::Listing& listing : alike) names.push_back(listing.asset.name);
  }
  return names;
}

}  // namespace wicker::tools
