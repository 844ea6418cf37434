#include "pricing/model/smile_lines.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "tests/instruction_sets.hpp"

namespace wicker::pricing {
namespace {

LampertiTable wavy_table() {
  LampertiTable table{.reach = 2, .spacing = 0.25};
  for (int n = 0; n <= 16; ++n) {
    const double y = 0.25 * n - 2;
    table.k.push_back(y + 0.3 * std::sin(y + 1));
    table.slope.push_back(1 + 0.3 * std::cos(y + 1));
    table.beta.push_back(std::cos(2 * y) + y);
  }
  return table;
}

TEST_CASE("a smile along a line matches its table, between the entries, on them and beyond them") {
  constexpr std::ptrdiff_t length = 48;
  constexpr std::ptrdiff_t nodes = 43;
  const LampertiTable table = wavy_table();
  std::vector<double> positions(length);
  std::vector<double> ones(length);
  const std::ptrdiff_t middle = nodes / 2;
  for (std::ptrdiff_t j = 0; j < nodes; ++j) {
    positions[j] = 0.125 * static_cast<double>(j - middle);
    ones[j] = 1;
  }
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const auto& [start, slope] : {std::pair{0.0, 1.0}, {0.37, -1.3}, {-0.8, 0.0}}) {
      const SmileLine line{table, start, slope, positions.data(), ones.data(), length};
      std::vector<double> factors(length, 9);
      std::vector<double> drifts(length, 9);
      smile_factors(line, factors.data(), set);
      smile_drifts(line, drifts.data(), set);
      for (std::ptrdiff_t j = 0; j < length; ++j) {
        const double y = start + slope * positions[j];
        CHECK(std::abs(factors[j] - ones[j] * std::exp(table.k_at(y))) <= 1e-14 * factors[j]);
        CHECK(std::abs(drifts[j] - ones[j] * table.beta_at(y)) < 1e-14);
      }
    }
  }
}

}  // namespace
}  // namespace wicker::pricing
