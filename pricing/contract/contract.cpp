#include "pricing/contract/contract.hpp"

#include <algorithm>

#include "pricing/contract/note.hpp"
#include "pricing/contract/option.hpp"
#include "pricing/contract/pruning.hpp"

namespace wicker::pricing {

pde::Timeline timeline_of(const CheckedTrade& trade, const ContractOptions& options) {
  return pruned(trade.note ? note_timeline(trade, *trade.note, options) : option_timeline(trade, options));
}

bool has_choice(const pde::Timeline& timeline) {
  const auto is_choice = [](const pde::Event& event) { return std::holds_alternative<pde::Choice>(event); };
  return timeline.obstacle || std::ranges::any_of(timeline.dates, [&](const pde::Date& date) {
           return std::ranges::any_of(date.events, is_choice);
         });
}

NoteOutlook outlook_of(const CheckedTrade& trade, std::span<const double> tallies) {
  NoteOutlook outlook{.expected_life = trade.maturity};
  if (!trade.note) return outlook;
  // A tally carries the error of its method, which may take it just outside [0, 1].
  const auto chance = [&](std::size_t tally) { return std::clamp(tallies[tally], 0.0, 1.0); };
  const std::vector<Observation>& observations = trade.note->observations;
  for (std::size_t k = 0; k < observations.size(); ++k) {
    outlook.call_times.push_back(observations[k].time);
    outlook.call_probabilities.push_back(chance(k));
    outlook.expected_life -= chance(k) * (trade.maturity - observations[k].time);
  }
  outlook.expected_life = std::max(outlook.expected_life, observations.front().time);
  outlook.knock_in_probability = trade.barrier && trade.barrier->knocked ? 1 : chance(observations.size());
  return outlook;
}

}  // namespace wicker::pricing
