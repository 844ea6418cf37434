#include "pricing/model/underlying.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <vector>

#include "tests/instruction_sets.hpp"

namespace wicker::pricing {
namespace {

TEST_CASE("a line of the payoff matches its plain twin") {
  constexpr std::ptrdiff_t length = 48;
  std::mt19937 random(1);
  const auto numbers = [&](std::size_t count, double low, double high) {
    std::vector<double> values(count);
    std::ranges::generate(values, [&] { return std::uniform_real_distribution(low, high)(random); });
    return values;
  };
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const Underlying underlying : {Underlying::sum, Underlying::largest, Underlying::smallest}) {
      for (const std::size_t count : {1, 2, 3, 5}) {
        for (const bool smooth : {false, underlying != Underlying::sum && count > 1}) {
          const std::vector<double> amounts = numbers(count, smooth ? 0.8 : -1, 1.2);
          std::vector<double> tables = numbers(count * length, 0.7, 1.4);
          tables.resize((count + 1) * length, 1);
          const std::vector<double> across = numbers(count * count, 0, 0.01);
          const std::vector<double> along = numbers(count * count, 0, 0.1);
          const std::vector<double> cells = numbers(length, 0, 0.1);
          const auto widths = [&](std::ptrdiff_t slot) {
            return smooth ? RidgeWidths{across.data(), along.data(), &cells[slot]} : RidgeWidths{};
          };
          std::vector<double> line(length);
          evaluate_line({underlying, amounts, tables.data(), length, -1, 0.9, widths(0)}, line.data(), set);
          for (std::ptrdiff_t slot = 0; slot < length; ++slot) {
            std::vector<double> legs = amounts;
            for (std::size_t i = 0; i < count; ++i) legs[i] *= tables[i * length + slot];
            CHECK(std::abs(line[slot] - (0.9 - combine_and_differentiate(underlying, legs, widths(slot)))) <
                  1e-13);
          }
        }
      }
    }
  }
}

}  // namespace
}  // namespace wicker::pricing
