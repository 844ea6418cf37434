#include "pricing/model/today.hpp"

#include <algorithm>
#include <utility>

namespace wicker::pricing {

const std::vector<pde::Affine>& piece_at(const pde::Split& split, double underlying) {
  return split.pieces[std::ranges::count_if(split.levels, [&](const pde::Level& level) {
    return level.ties_go_up ? underlying >= level.value : underlying > level.value;
  })];
}

Today::Today(pde::Timeline& timeline, double today_underlying)
    : underlying(today_underlying), tallies(timeline.tallies) {
  const auto later =
      std::ranges::find_if(timeline.dates, [](const pde::Date& date) { return date.moment.time > 0; });
  for (auto date = timeline.dates.begin(); date != later; ++date) {
    paid_at = date->paid_at;
    for (const pde::Event& event : date->events) {
      if (const auto* open = std::get_if<pde::Choice>(&event)) {
        if (timeline.weights[open->field] != 0) choice = *open;
        continue;
      }
      const std::vector<double> weights =
          std::exchange(timeline.weights, std::vector<double>(timeline.weights.size()));
      const std::vector<pde::Affine>& piece = piece_at(std::get<pde::Split>(event), underlying);
      for (std::size_t f = 0; f < weights.size(); ++f) {
        cash += weights[f] * (piece[f].cash + piece[f].slope * underlying);
        for (const pde::Share& share : piece[f].shares)
          timeline.weights[share.field] += weights[f] * share.weight;
        for (const int tally : piece[f].tallies) tallies[tally] += weights[f];
      }
    }
  }
  timeline.dates.erase(timeline.dates.begin(), later);
}

double Today::alternative() const {
  return choice ? choice->alternative.cash + choice->alternative.slope * underlying : 0;
}

}  // namespace wicker::pricing
