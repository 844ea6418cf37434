#include "pricing/contract/splits.hpp"

#include <algorithm>
#include <limits>

#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing {

pde::Split split_of(std::vector<pde::Level> levels, double lowest, int fields, const FieldRule& rule) {
  std::erase_if(levels, [&](const pde::Level& level) { return level.value <= lowest; });
  std::ranges::stable_sort(levels, {}, &pde::Level::value);
  const auto coincide = [](const pde::Level& a, const pde::Level& b) { return a.value == b.value; };
  levels.erase(std::unique(levels.begin(), levels.end(), coincide), levels.end());

  pde::Split split{.levels = std::move(levels)};
  for (std::size_t passed = 0; passed <= split.levels.size(); ++passed) {
    const Band band{passed == 0 ? lowest : split.levels[passed - 1].value};
    std::vector<pde::Affine>& piece = split.pieces.emplace_back(fields);
    for (int field = 0; field < fields; ++field) piece[field] = rule(field, band);
  }
  return split;
}

double lowest_underlying(const CheckedTrade& trade) {
  return has_positive_underlying(trade) ? 0 : -std::numeric_limits<double>::infinity();
}

}  // namespace wicker::pricing
