#include "pricing/model/underlying.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "tests/instruction_sets.hpp"

namespace wicker::pricing {
namespace {

using Kind = Underlying::Kind;

constexpr std::ptrdiff_t line_doubles = 48;
constexpr std::ptrdiff_t line_nodes = 43;

/// Legs on a line whose last few doubles are padding.
struct RandomLegs {
  RandomLegs(Kind kind, std::size_t count, bool has_escrows)
      : underlying{kind, numbers(count, -1, 1), 0.3},
        amounts(numbers(count, kind == Kind::product ? 0.8 : -1, 1.2)),
        escrows(numbers(count, 0, has_escrows ? 0.2 : 0)) {
    for (std::size_t i = 0; i < count; ++i) std::ranges::copy(on_nodes(0.7, 1.4), std::back_inserter(tables));
  }

  std::vector<double> numbers(std::size_t count, double low, double high) {
    std::vector<double> values(count);
    std::ranges::generate(values, [&] { return std::uniform_real_distribution(low, high)(random); });
    return values;
  }

  std::vector<double> on_nodes(double low, double high) {
    std::vector<double> values = numbers(line_nodes, low, high);
    values.resize(line_doubles);
    return values;
  }

  void tie_first_two() {
    amounts[1] = amounts[0];
    escrows[1] = escrows[0];
    std::copy_n(tables.begin(), line_doubles, tables.begin() + line_doubles);
  }

  [[nodiscard]] std::vector<double> at(std::ptrdiff_t node) const {
    std::vector<double> legs = escrows;
    for (std::size_t i = 0; i < legs.size(); ++i) legs[i] += amounts[i] * tables[i * line_doubles + node];
    return legs;
  }

  [[nodiscard]] LegLine line() const {
    return {underlying, amounts, escrows.data(), tables.data(), ones.data(), line_doubles};
  }

  std::mt19937 random{1};
  Underlying underlying;
  std::vector<double> amounts;
  std::vector<double> escrows;
  std::vector<double> tables;
  std::vector<double> ones = on_nodes(1, 1);
  std::vector<double> weights = on_nodes(-1, 1);
  std::vector<double> positions = on_nodes(-3, 3);
};

template <class Check>
void for_random_legs(Check check) {
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const Kind kind : {Kind::sum, Kind::largest, Kind::smallest, Kind::ranked, Kind::product}) {
      for (const std::size_t count : {1, 2, 3, 5}) {
        for (const bool has_escrows : {false, true}) {
          CAPTURE(kind);
          CAPTURE(count);
          RandomLegs legs(kind, count, has_escrows);
          check(legs, set);
          if (count == 1) continue;
          legs.tie_first_two();
          check(legs, set);
        }
      }
    }
  }
}

TEST_CASE("legs combine as their kind says") {
  const auto check = [](const Underlying& underlying, double value, const std::vector<double>& slopes) {
    std::vector<double> derivatives(3);
    CHECK(combine(underlying, std::vector{2.0, 4.0, 1.0}, derivatives) ==
          doctest::Approx(value).epsilon(1e-14));
    for (int i = 0; i < 3; ++i) CHECK(derivatives[i] == doctest::Approx(slopes[i]).epsilon(1e-14));
  };
  check({Kind::sum, {}, 0.5}, 7.5, {1, 1, 1});
  check({Kind::largest}, 4, {0, 1, 0});
  check({Kind::smallest}, 1, {0, 0, 1});
  check({Kind::ranked, {0, 0.25, 0.75}}, 1.25, {0.25, 0, 0.75});
  check({Kind::product, {2, 0.5, -1}}, 8, {8, 1, -8});
}

TEST_CASE("a line of U matches its plain twin") {
  for_random_legs([](const RandomLegs& legs, multigrid::InstructionSet set) {
    std::vector<double> line(line_doubles, 9);
    evaluate_line(legs.line(), -1, 0.9, line.data(), set);
    std::vector<double> derivatives(legs.amounts.size());
    for (std::ptrdiff_t node = 0; node < line_nodes; ++node)
      CHECK(std::abs(line[node] - (0.9 - combine(legs.underlying, legs.at(node), derivatives))) < 1e-13);
    CHECK(std::count(line.begin() + line_nodes, line.end(), 0) == line_doubles - line_nodes);
  });
}

TEST_CASE("the moments of a line's derivatives match their plain twin") {
  for_random_legs([](const RandomLegs& legs, multigrid::InstructionSet set) {
    const std::size_t count = legs.amounts.size();
    std::vector<LegMoments> expected(count);
    std::vector<double> derivatives(count);
    double total = 0;
    for (std::ptrdiff_t node = 0; node < line_nodes; ++node) {
      const std::vector<double> values = legs.at(node);
      total += legs.weights[node] * combine(legs.underlying, values, derivatives);
      for (std::size_t i = 0; i < count; ++i) {
        const double plain = legs.weights[node] * derivatives[i];
        expected[i].plain += legs.escrows[i] != 0 ? plain : 0;
        expected[i].random += plain * (values[i] - legs.escrows[i]);
        expected[i].positioned += plain * (values[i] - legs.escrows[i]) * legs.positions[node];
      }
    }
    std::vector<LegMoments> moments(count, {9, 9, 9});
    const double sum =
        differentiate_line(legs.line(), legs.weights.data(), legs.positions.data(), moments.data(), set);
    CHECK(std::abs(sum - total) < 1e-12);
    for (std::size_t i = 0; i < count; ++i) {
      CHECK(std::abs(moments[i].plain - expected[i].plain) < 1e-12);
      CHECK(std::abs(moments[i].random - expected[i].random) < 1e-12);
      CHECK(std::abs(moments[i].positioned - expected[i].positioned) < 1e-12);
    }
  });
}

TEST_CASE("a line of exponentials matches its plain twin") {
  const RandomLegs legs(Kind::sum, 1, false);
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const double slope : {-20.0, 0.0, 0.3}) {
      std::vector<double> line(line_doubles, 9);
      exponential_line(slope, legs.positions.data(), legs.ones.data(), line_doubles, line.data(), set);
      for (std::ptrdiff_t j = 0; j < line_doubles; ++j) {
        const double expected = std::exp(slope * legs.positions[j]) * legs.ones[j];
        CHECK(std::abs(line[j] - expected) <= 1e-15 * expected);
      }
    }
  }
}

}  // namespace
}  // namespace wicker::pricing
