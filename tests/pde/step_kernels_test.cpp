#include "pde/march/step_kernels.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "tests/instruction_sets.hpp"
#include "tests/random_fields.hpp"

namespace wicker::pde {
namespace {

using multigrid::BandMatrix;
using multigrid::Field;
using multigrid::Layout;
using multigrid::MultiIndex;

TEST_CASE("the pass between two steps matches its formulas") {
  const Layout layout(std::array{37, 3});
  const auto four_fields = [&] {
    return std::array{uniform_field(layout, 0), uniform_field(layout, 1), uniform_field(layout, 2),
                      uniform_field(layout, 3)};
  };
  const std::array given = four_fields();
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const bool obstacle : {false, true}) {
      std::array fields = four_fields();
      advance({1.5, 0.25, 0.75, -0.5, 3, 0.45, fields[0].data(), fields[1].data(), fields[2].data(),
               obstacle ? fields[3].data() : nullptr},
              0, layout.doubles(), set);
      for (std::ptrdiff_t at = 0; at < layout.doubles(); ++at) {
        const double rate = 1.5 * given[0][at] - given[1][at];
        const double u = given[0][at] + 0.25 * rate;
        const double guess = u + 0.75 * rate - 0.5 * given[2][at];
        const double bound = obstacle ? u + 0.45 * (given[3][at] - u) : given[3][at];
        const std::array expected{obstacle ? std::max(guess, bound) : guess, 3 * u, rate, bound};
        for (int n = 0; n < 4; ++n) CHECK(std::abs(fields[n][at] - expected[n]) < 1e-14);
      }
    }
  }
}

BandMatrix random_band(int size, int reach) {
  std::mt19937 random(7);
  BandMatrix matrix(size, reach);
  for (int row = 0; row < size; ++row) {
    for (int column = std::max(row - reach, 0); column <= std::min(row + reach, size - 1); ++column)
      matrix(row, column - row) = std::uniform_real_distribution(-1.0, 1.0)(random);
  }
  return matrix;
}

Field diagonals_of(const BandMatrix& matrix, const Layout& layout) {
  Field diagonals((2 * matrix.reach() + 1) * layout.line_length());
  for (int offset = -matrix.reach(); offset <= matrix.reach(); ++offset) {
    for (int row = 0; row < matrix.size(); ++row)
      diagonals[(matrix.reach() + offset) * layout.line_length() + layout.slot(row)] = matrix(row, offset);
  }
  return diagonals;
}

Field plain_band_product(const BandProduct& product) {
  Field out(product.layout.doubles());
  multigrid::for_each_unknown(product.layout, [&](const MultiIndex& index, std::ptrdiff_t at) {
    const int row = index[product.axis];
    double sum = 0;
    MultiIndex other = index;
    for (int& column = other[product.axis] = 0; column < product.matrix.size(); ++column) {
      if (std::abs(column - row) <= product.matrix.reach())
        sum += product.matrix(row, column - row) * product.in[product.layout.offset(other)];
    }
    out[at] = product.out[at] + product.weight * (product.factor != nullptr ? product.factor[at] : 1) * sum;
  });
  return out;
}

void check_band_product(const Layout& layout, int axis, int reach, multigrid::InstructionSet set) {
  const BandMatrix matrix = random_band(layout.sizes[axis], reach);
  const Field diagonals = axis == 0 ? diagonals_of(matrix, layout) : Field();
  const Field in = uniform_field(layout, 1);
  const Field factors = uniform_field(layout, 2);
  for (const double* factor : std::array<const double*, 2>{nullptr, factors.data()}) {
    Field out = uniform_field(layout, 3);
    const BandProduct product{layout, axis, matrix, diagonals.data(), -0.7, factor, in.data(), out.data()};
    const Field expected = plain_band_product(product);
    add_band_product(product, {0, 7}, set);
    add_band_product(product, {7, layout.lines}, set);
    for (std::ptrdiff_t at = 0; at < layout.doubles(); ++at) CHECK(std::abs(out[at] - expected[at]) < 1e-14);
  }
}

TEST_CASE("a band matrix along any axis matches its plain twin") {
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const int size : {3, 15, 16, 17, 47}) {
      for (const int axis : {0, 1, 2}) {
        for (const int reach : {1, 2}) check_band_product(Layout(std::array{size, 5, 3}), axis, reach, set);
      }
    }
  }
}

}  // namespace
}  // namespace wicker::pde
