#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "multigrid/cycle/hierarchy.hpp"
#include "tests/multigrid/solver/plain_twin.hpp"

namespace wicker::multigrid {
namespace {

struct PassCase {
  std::vector<int> cells;
  MultiIndex factors;
  int order;
  Constraint constraint;
  int sweeps;
};

struct PassOutcome {
  plain::Values u;
  plain::Values coarse_rhs;
  plain::Values coarse_field;
  double measured = 0;

  bool operator==(const PassOutcome&) const = default;
};

PassOutcome plain_pass(const plain::Equation& equation, const PassCase& grid, plain::Values u,
                       const plain::Values& correction, int red, Measure measure) {
  PassOutcome outcome;
  if (correction.empty()) {
    std::ranges::fill(u, 0);
  } else {
    plain::correct(equation, grid.factors, correction, u);
  }
  for (int n = 0; n < grid.sweeps; ++n) {
    outcome.measured = plain::relax(equation, red, 1.1, u);
    outcome.measured += plain::relax(equation, 1 - red, 1.1, u);
  }
  const Layout layout(equation.axes);
  const plain::Values residual = plain::residual(equation, u);
  if (measure == Measure::residual) {
    outcome.measured = std::sqrt(std::inner_product(residual.begin(), residual.end(), residual.begin(), 0.0));
  }
  outcome.coarse_rhs = plain::restricted(layout, grid.factors, residual, 1);
  outcome.coarse_field =
      grid.constraint == Constraint::penalty
          ? plain::restricted(layout, grid.factors, equation.field, 1)
          : plain::restricted(layout, grid.factors, plain::bound_pivots(equation, u), bound_penalty);
  outcome.u = u;
  return outcome;
}

TEST_CASE("a wavefront equals its steps one after the other, and to the bit on any number of threads") {
  // Blocks of several slabs, tiles, wedges that meet, and more sweeps than one front holds.
  const std::vector<PassCase> cases{
      {{400, 200}, {2, 2}, 2, Constraint::none, 1},
      {{600, 128}, {4, 4}, 4, Constraint::obstacle, 2},
      {{6000, 12}, {2, 1}, 2, Constraint::penalty, 0},
      {{16, 12, 400}, {1, 2, 4}, 4, Constraint::pinned, 1},
      {{512, 36, 12}, {2, 2, 2}, 2, Constraint::obstacle, 2},
      {{256, 24, 16}, {1, 4, 4}, 4, Constraint::penalty, 3},
      {{32, 12, 24, 8}, {2, 2, 2, 2}, 4, Constraint::none, 5},
      {{64, 32, 12, 6}, {2, 4, 2, 2}, 4, Constraint::obstacle, 1},
      {{64, 32, 24, 6}, {2, 2, 2, 2}, 4, Constraint::obstacle, 1},
      {{128, 40, 16}, {2, 2, 2}, 2, Constraint::penalty, 2},
      {{8, 8, 8, 8, 16}, {2, 1, 2, 4, 2}, 2, Constraint::none, 0},
  };
  std::mt19937 random(2);
  for (const PassCase& grid : cases) {
    plain::Equation equation{{}, false, 10, grid.constraint};
    for (const int cells : grid.cells) equation.axes.push_back(uniform_axis(cells, grid.order));
    const plain::Values u = plain::randomise(equation, random);
    for (const int kind : {0, 1, 2}) {
      INFO("cells ", grid.cells[0], " x ", grid.cells[1], ", kind ", kind);
      const bool from_zero = kind > 0;
      const Measure measure = kind == 1 ? Measure::change : Measure::residual;
      plain::Values correction;
      std::vector<PassOutcome> outcomes;
      for (const int threads : {1, 2, 3, 7}) {
        Level level = plain::level_of(equation, grid.factors, u);
        level.omega = 1.1;
        Level coarse = plain::coarser_level(level);
        if (!from_zero && correction.empty())
          correction = plain::random_values(coarse.layout().unknowns(), random);
        if (!from_zero) coarse.u = plain::packed(coarse.layout(), correction);
        if (grid.constraint == Constraint::none) coarse.field.fill(0);
        Workspace workspace(level.layout(), threads);
        REQUIRE(!workspace.sums.empty());
        const double measured = run_pass(
            level, {from_zero, from_zero ? nullptr : &coarse, grid.sweeps, &coarse, measure}, workspace);
        outcomes.push_back({plain::unpacked(level.layout(), level.u),
                            plain::unpacked(coarse.layout(), coarse.rhs),
                            plain::unpacked(coarse.layout(), coarse.field), measured});
        CHECK((outcomes.back() == outcomes.front()));
        if (threads > 1) continue;
        const PassOutcome expected = plain_pass(equation, grid, u, correction, level.red, measure);
        CHECK(plain::mismatch(level.layout(), level.u, expected.u) < 1e-11);
        CHECK(plain::mismatch(coarse.layout(), coarse.rhs, expected.coarse_rhs) < 1e-11);
        // The padding may be marked as bound, which changes nothing.
        const Field penalty = plain::packed(coarse.layout(), outcomes.back().coarse_field);
        CHECK(plain::mismatch(coarse.layout(), penalty, expected.coarse_field) < 1e-11);
        CHECK(measured == doctest::Approx(expected.measured).epsilon(1e-10));
      }
    }
  }
}

TEST_CASE("coarse levels survive an odd number of sweeps in borrowed memory") {
  Hierarchy hierarchy({uniform_axis(512, 4), uniform_axis(16, 4), uniform_axis(16, 4)}, 0,
                      {.cycle_index = 2, .pre_sweeps = 2});
  REQUIRE(!hierarchy.levels()[2].rhs.owns_memory());
  std::mt19937 random(3);
  Level& finest = hierarchy.finest();
  finest.rhs = plain::packed(finest.layout(), plain::random_values(finest.layout().unknowns(), random));
  const double start = hierarchy.residual_norm();
  for (int n = 0; n < 7; ++n) hierarchy.cycle();
  CHECK(hierarchy.residual_norm() < 1e-7 * start);
}

TEST_CASE("chained cycles are cycles followed by the next one's pre-sweeps") {
  std::mt19937 random(9);
  for (const int cells : {8, 32}) {
    for (const int order : {2, 4}) {
      INFO("cells ", cells, ", order ", order);
      const std::vector axes{uniform_axis(4 * cells, order), uniform_axis(cells, order),
                             uniform_axis(cells, order)};
      const HierarchyOptions options{.cycle_index = 2, .pre_sweeps = 2, .threads = 2};
      Hierarchy apart(axes, 1, options);
      Hierarchy chained(axes, 1, options);
      const Layout layout(axes);
      const plain::Values rhs = plain::random_values(layout.unknowns(), random);
      apart.finest().rhs = plain::packed(layout, rhs);
      chained.finest().rhs = plain::packed(layout, rhs);
      chained.start_chain(true);
      double norm = 0;
      for (int n = 0; n < 2; ++n) {
        apart.cycle();
        norm = chained.chained_cycle();
      }
      CHECK(norm == doctest::Approx(apart.smooth(2, Measure::residual)).epsilon(1e-9));
      CHECK(plain::mismatch(layout, chained.finest().u, plain::unpacked(layout, apart.finest().u)) < 1e-12);
    }
  }
}

TEST_CASE("fields of all sizes start as zeros, with a vector of zeros on either side") {
  constexpr std::ptrdiff_t huge_page = 1 << 18;  // In doubles.
  for (const std::ptrdiff_t size :
       {std::ptrdiff_t{8}, huge_page / 4, huge_page - 24, huge_page, 5 * huge_page / 2}) {
    for (int use = 0; use < 2; ++use) {
      Field field(size);
      CHECK(std::all_of(field.data() - max_lanes, field.data() + size + max_lanes,
                        [](double value) { return value == 0; }));
      field.fill(1);
    }
  }
}

TEST_CASE("a constrained hierarchy and one more field hold at most 64 bytes per unknown") {
  const Axis quartic = plain::stretched_axis(4, 4, Ends::polynomial);
  const Hierarchy hierarchy({uniform_axis(2048, 4, 100), quartic, quartic, quartic}, 1,
                            {.constrained = true});
  REQUIRE(hierarchy.levels().size() >= 5);
  const Level& finest = hierarchy.levels().front();
  std::ptrdiff_t doubles = finest.u.size();
  for (const Level& level : hierarchy.levels()) {
    doubles += level.u.size() + level.rhs.size() + level.scratch.size() + level.field.size();
  }
  CHECK(8 * doubles <= 64 * finest.layout().unknowns());
}

}  // namespace
}  // namespace wicker::multigrid
