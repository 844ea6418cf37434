#include <algorithm>
#include <numeric>
#include <set>

#include "pricing/simulation/random/bridge.hpp"
#include "tests/instruction_sets.hpp"
#include "tests/pricing/simulation/support.hpp"

namespace wicker::pricing::simulation {
namespace {

TEST_CASE("a block has one point in each of as many equal cells") {
  const Sobol sobol(4000);
  const auto cell = [](double z, int cells) { return static_cast<int>(normal_below(z) * cells); };
  Row first;
  Row second;
  for (const std::size_t dimension : {0, 1, 77, 3666, 3999}) {
    sobol.normals(dimension, {3, 5}, first);
    std::set<int> cells;
    for (const double z : first) cells.insert(cell(z, block_paths));
    CHECK(cells.size() == block_paths);
  }
  sobol.normals(0, {2, 9}, first);
  sobol.normals(1, {2, 9}, second);
  std::set<int> squares;
  for (std::size_t p = 0; p < block_paths; ++p) squares.insert(16 * cell(first[p], 16) + cell(second[p], 16));
  CHECK(squares.size() == block_paths);
}

TEST_CASE("the normals of 2^16 points are the quantiles of as many cells, on every instruction set") {
  std::array<std::uint32_t, block_paths> points{};
  for (std::uint32_t p = 0; p < block_paths; ++p) points[p] = p;
  for (const multigrid::InstructionSet set : instruction_sets()) {
    std::vector<double> all;
    Row row;
    for (std::uint32_t block = 0; block < 256; ++block) {
      row_kernels(set).normals({points.data(), block << block_bits, 0x1234567890abcdef}, row);
      all.insert(all.end(), row.begin(), row.end());
    }
    std::ranges::sort(all);
    double worst = 0;
    for (std::size_t n = 0; n < all.size(); ++n)
      worst = std::max(worst, std::abs(normal_below(all[n]) - (static_cast<double>(n) + 0.5) / 65536));
    CHECK(worst < 0.5 / 65536 + 2e-7);
  }
}

TEST_CASE("a bridge has independent steps, and halving them keeps its paths") {
  const std::vector coarse_clock{0.0, 0.1, 0.5, 1.0};
  const std::vector fine_clock{0.0, 0.02, 0.1, 0.3, 0.5, 0.9, 1.0};
  const Bridge coarse(coarse_clock, 0, 2);
  const Bridge fine(fine_clock, 1, 2);
  Rows coarse_stack(coarse.stack_rows());
  Rows fine_stack(fine.stack_rows());
  constexpr std::uint32_t blocks = 16;
  std::array<std::array<double, 6>, 6> moments{};
  for (std::uint32_t index = 0; index < blocks; ++index) {
    Rows steps;
    for (std::size_t step = 0; step < 6; ++step)
      steps.push_back(fine.changes(step, {0, index}, fine_stack)[1]);
    for (std::size_t step = 0; step < 3; ++step) {
      const double whole = coarse.changes(step, {0, index}, coarse_stack)[1][7];
      CHECK(steps[2 * step][7] + steps[2 * step + 1][7] == doctest::Approx(whole).epsilon(1e-12));
    }
    for (std::size_t m = 0; m < 6; ++m) {
      for (std::size_t n = 0; n < 6; ++n)
        moments[m][n] += std::inner_product(steps[m].begin(), steps[m].end(), steps[n].begin(), 0.0);
    }
  }
  for (std::size_t m = 0; m < 6; ++m) {
    for (std::size_t n = 0; n < 6; ++n) {
      const double expected = m == n ? fine_clock[m + 1] - fine_clock[m] : 0;
      CHECK(std::abs(moments[m][n] / (blocks * block_paths) - expected) < 2e-3);
    }
  }
}

}  // namespace
}  // namespace wicker::pricing::simulation
