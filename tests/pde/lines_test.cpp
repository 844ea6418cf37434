#include <doctest/doctest.h>

#include <cmath>
#include <random>

#include "pde/march/line_flows.hpp"
#include "pde/march/line_masses.hpp"
#include "tests/instruction_sets.hpp"
#include "tests/random_fields.hpp"

namespace wicker::pde {
namespace {

std::vector<AxisMap::Entry> random_entries(int size, int reach) {
  std::mt19937 random(size);
  std::vector<AxisMap::Entry> entries;
  for (int to = 0; to < size; ++to) {
    for (int from = std::max(to - reach, 0); from <= std::min(to + reach, size - 1); ++from)
      entries.push_back({to, from, std::uniform_real_distribution(-1.0, 1.0)(random)});
  }
  return entries;
}

Field plain_product(const multigrid::Layout& layout, int axis, std::span<const AxisMap::Entry> entries,
                    const Field& in) {
  Field out(layout.doubles());
  multigrid::for_each_unknown(layout, [&](multigrid::MultiIndex index, std::ptrdiff_t at) {
    const int row = index[axis];
    for (const auto [to, from, weight] : entries) {
      index[axis] = from;
      out[at] += to == row ? weight * in[layout.offset(index)] : 0;
    }
  });
  return out;
}

double largest_difference(const Field& a, const Field& b) {
  double largest = 0;
  for (std::ptrdiff_t at = 0; at < a.size(); ++at) largest = std::max(largest, std::abs(a[at] - b[at]));
  return largest;
}

TEST_CASE("a matrix along an axis matches its plain twin, and leaves the padding at 0") {
  const multigrid::Layout layout(std::array{35, 19, 3});
  const Field in = uniform_field(layout, 1);
  for (int axis = 0; axis < layout.axes; ++axis) {
    const int size = layout.sizes[axis];
    const std::vector<AxisMap::Entry> entries = random_entries(size, 4);
    const Field expected = plain_product(layout, axis, entries, in);
    const multigrid::Layout square(std::array{size, size});
    Field columns(square.doubles());
    for (const auto [to, from, weight] : entries) columns[square.offset({to, from})] = weight;
    for (const AxisMap& map : {AxisMap(size, entries), AxisMap(square, columns, 0)}) {
      for (const multigrid::InstructionSet set : instruction_sets()) {
        Field out(layout.doubles());
        out.fill(9);
        map.apply(layout, axis, in, out, 2, set);
        CHECK(largest_difference(out, expected) < 1e-13);
      }
    }
  }
}

class Unobserved final : public Observable {
  void set_view(const View& /*view*/) override {}
  [[nodiscard]] double unit() const override { return 1; }
  void fill(const Reading& /*reading*/, multigrid::LineRange /*lines*/, double* /*out*/) const override {}
};

struct Plane {
  Problem problem{.axes = std::vector<AxisShape>(2), .accuracy = 1e-9};
  Grid grid{problem, std::array{64, 64}};
  Unobserved unobserved;
  Stage stage{problem, grid, unobserved, 1};

  /// A Gaussian bump after heat flow over a variance.
  [[nodiscard]] Field bump(double variance) const {
    Field field(grid.layout.doubles());
    const double width = 0.3 + variance;
    multigrid::for_each_unknown(grid.layout, [&](const multigrid::MultiIndex& index, std::ptrdiff_t at) {
      const double x = grid.axes[0].positions()[index[0]] - 0.2;
      const double y = grid.axes[1].positions()[index[1]];
      field[at] = std::exp(-(x * x + y * y) / (2 * width)) * 0.3 / width;
    });
    return field;
  }
};

TEST_CASE("flows on lines follow the heat equation, over more periods than they keep") {
  Plane plane;
  LineFlows flows(plane.stage, false);
  for (const double length : {0.1, 0.2, 1e-5, 0.013, 0.21, 0.22, 0.23, 0.05, 0.1}) {
    Fields fields(1);
    fields[0] = plane.bump(0);
    flows.cross({.from = 0.7 + length, .to = 0.7}, fields);
    CHECK(largest_difference(fields[0], plane.bump(length)) < 1e-6);
  }
}

TEST_CASE("the transposed flows are the transpose") {
  Plane plane;
  std::array<Fields, 2> moved{Fields(1), Fields(1)};
  for (const int n : {0, 1}) {
    moved[n][0] = uniform_field(plane.grid.layout, n + 1);
    LineFlows(plane.stage, n == 1).cross({.from = 1, .to = 0.7}, moved[n]);
  }
  CHECK(plane.stage.dot(moved[0][0], uniform_field(plane.grid.layout, 2)) ==
        doctest::Approx(plane.stage.dot(uniform_field(plane.grid.layout, 1), moved[1][0])).epsilon(1e-8));
}

TEST_CASE("the masses of a line have the moments of the normal distribution, whether remembered or not") {
  Plane plane;
  const multigrid::Axis& axis = plane.grid.axes[0];
  const std::vector<double> marched = line_masses(plane.problem, axis);
  CHECK(marched == line_masses(plane.problem, axis));
  for (const std::vector<double>& masses : {marched, LineFlows(plane.stage, false).masses()}) {
    for (const auto& [power, moment] : {std::pair{0, 1}, {1, 0}, {2, 1}, {4, 3}}) {
      double sum = 0;
      for (std::size_t i = 0; i < masses.size(); ++i) sum += masses[i] * std::pow(axis.positions()[i], power);
      CHECK(std::abs(sum - moment) < 1e-4);
    }
  }
}

}  // namespace
}  // namespace wicker::pde
