#include <doctest/doctest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tests/instruction_sets.hpp"
#include "tests/multigrid/solver/plain_twin.hpp"

namespace wicker::multigrid {
namespace {

struct KernelCase {
  std::vector<Axis> axes;
  MultiIndex factors;
};

std::vector<KernelCase> kernel_cases() {
  using plain::stretched_axis;
  const Axis parabola = stretched_axis(2, 4, Ends::polynomial);
  const Axis quartic = stretched_axis(4, 4, Ends::polynomial);
  Axis neumann = uniform_axis(17, 4);
  neumann.mirrored = {true, true};
  std::vector<KernelCase> cases{
      {{uniform_axis(2, 2)}, {1}},
      {{parabola, uniform_axis(8, 2)}, {1, 2}},
      {{stretched_axis(64, 4, Ends::linear), quartic, parabola}, {2, 1, 1}},
      {{stretched_axis(40, 4, Ends::linear), stretched_axis(12, 4, Ends::linear), quartic}, {4, 2, 1}},
      {{neumann, uniform_axis(12, 4), neumann}, {1, 4, 1}},
      {{uniform_axis(6, 2), uniform_axis(3, 2), uniform_axis(8, 4), uniform_axis(6, 2)}, {2, 1, 4, 2}},
      {std::vector(6, uniform_axis(4, 4)), {2, 2, 2, 2, 2, 2}},
  };
  // Short lines go in pairs, whether a plane has an even or an odd number of them.
  for (const int cells : {16, 32, 48}) {
    cases.push_back({{stretched_axis(cells, 4, Ends::linear), uniform_axis(7, 4), parabola}, {2, 1, 1}});
    cases.push_back({{uniform_axis(cells, 2), uniform_axis(8, 4), uniform_axis(4, 2)}, {2, 2, 1}});
  }
  // Lines that end on every side of a vector and of a block of vectors.
  for (const int cells : {4, 5, 8, 16, 17, 18, 32, 33, 34, 36, 50, 66, 68, 100, 130}) {
    const int factor = cells % 2 == 1 ? 1 : 2;
    cases.push_back({{uniform_axis(cells, 4)}, {cells > 4 && cells % 4 == 0 ? 4 : factor}});
    cases.push_back({{uniform_axis(cells, 2), uniform_axis(6, 2), uniform_axis(4, 2)}, {factor, 2, 2}});
  }
  return cases;
}

constexpr double few_ulps = 2e-14;

/// Calls the kernel on two ranges that part in the middle of a plane.
double in_two_parts(const Layout& layout, auto kernel) {
  const std::ptrdiff_t cut = layout.lines * 3 / 7;
  const double first = kernel(LineRange{0, cut}, 0);
  return first + kernel(LineRange{cut, layout.lines}, cut * layout.line_length());
}

void compare_relaxation(const Kernels& kernels, const plain::Equation& equation, Level& level,
                        const plain::Values& start_values) {
  plain::Values u = start_values;
  level.omega = 1.15;
  Field& out = level.stencil.couples_one_colour() ? level.scratch : level.u;
  for (const HalfSweep& half : level.half_sweeps(level.u.data(), out.data(), true)) {
    const double change = in_two_parts(level.layout(), [&](LineRange lines, std::ptrdiff_t) {
      return kernels.relax(level.equation(), half, lines);
    });
    CHECK(change == doctest::Approx(plain::relax(equation, half.colour, level.omega, u)).epsilon(1e-12));
  }
  // Lines that share the tabulated pivots differ from them by the round-off in the nodes.
  CHECK(plain::mismatch(level.layout(), out, u) < 10 * few_ulps);
}

void compare_relaxation_of_zero(const Kernels& kernels, const plain::Equation& equation, Level& level,
                                const plain::Values& start_values) {
  if (level.bound() != nullptr) return;
  level.omega = 1.15;
  for (const HalfSweep& half : level.half_sweeps(nullptr, level.scratch.data(), false)) {
    in_two_parts(level.layout(), [&](LineRange lines, std::ptrdiff_t) {
      kernels.relax_zero(level.equation(), half, lines);
      return 0;
    });
    plain::Values u(start_values.size());
    plain::relax(equation, half.colour, level.omega, u);
    CHECK(plain::mismatch(level.layout(), level.scratch, u) < few_ulps);
  }
}

void compare_residual(const Kernels& kernels, const plain::Equation& equation, Level& level,
                      const plain::Values& u) {
  const plain::Values expected = plain::residual(equation, u);
  const double squares = in_two_parts(level.layout(), [&](LineRange lines, std::ptrdiff_t start) {
    return kernels.residual(level.equation(), level.u.data(), &level.scratch[start], lines);
  });
  CHECK(plain::mismatch(level.layout(), level.scratch, expected) < few_ulps);
  CHECK(squares ==
        doctest::Approx(std::inner_product(expected.begin(), expected.end(), expected.begin(), 0.0))
            .epsilon(1e-12));
  if (level.bound() == nullptr) return;
  in_two_parts(level.layout(), [&](LineRange lines, std::ptrdiff_t start) {
    kernels.mark_bound(level.equation(), level.u.data(), &level.scratch[start], lines);
    return 0;
  });
  const Field marks = plain::packed(level.layout(), plain::unpacked(level.layout(), level.scratch));
  CHECK(plain::mismatch(level.layout(), marks, plain::bound_pivots(equation, u)) < few_ulps);
}

void compare_transfers(const Kernels& kernels, const plain::Equation& equation, Level& level,
                       const plain::Values& start_values) {
  plain::Values u = start_values;
  Level coarse = plain::coarser_level(level);
  Field workspace(transfer_workspace(level.layout()));
  workspace.fill(7);
  const Transfer transfer{level.layout(), coarse.layout(), level.plan.factors, workspace.data()};
  const plain::Values expected = plain::restricted(level.layout(), level.plan.factors, u, 0.75);
  in_two_parts(level.layout(), [&](LineRange lines, std::ptrdiff_t start) {
    kernels.restrict_lines(transfer, &level.u[start], {coarse.rhs.data(), 0.75}, lines);
    return 0;
  });
  CHECK(plain::mismatch(coarse.layout(), coarse.rhs, expected) < few_ulps);
  in_two_parts(level.layout(), [&](LineRange lines, std::ptrdiff_t) {
    kernels.add_prolonged(transfer, coarse.rhs.data(), level.bound(), level.u.data(), lines);
    return 0;
  });
  plain::correct(equation, level.plan.factors, expected, u);
  CHECK(plain::mismatch(level.layout(), level.u, u) < few_ulps);
}

TEST_CASE("every kernel equals its plain twin, on every instruction set of this machine") {
  std::mt19937 random(1);
  for (const InstructionSet set : instruction_sets()) {
    const Kernels& kernels = vector_kernels(set);
    int number = 0;
    for (const KernelCase& grid : kernel_cases()) {
      ++number;
      for (const Constraint constraint :
           {Constraint::none, Constraint::obstacle, Constraint::pinned, Constraint::penalty}) {
        for (const bool transposed : {false, true}) {
          INFO("instruction set ", set, ", case ", number, ", constraint ", constraint, ", transposed ",
               transposed);
          plain::Equation equation{grid.axes, transposed, 3, constraint};
          const plain::Values u = plain::randomise(equation, random);
          for (const auto compare :
               {compare_residual, compare_relaxation, compare_relaxation_of_zero, compare_transfers}) {
            Level level = plain::level_of(equation, grid.factors, u);
            compare(kernels, equation, level, u);
          }
        }
      }
    }
  }
}

TEST_CASE("long lines equal the plain twin where their table repeats itself, and where it stops") {
  std::mt19937 random(8);
  for (const InstructionSet set : instruction_sets()) {
    for (const int order : {2, 4}) {
      INFO("instruction set ", set, ", order ", order);
      plain::Equation equation{{uniform_axis(512, order), uniform_axis(4, order)}, false, 3};
      const plain::Values u = plain::randomise(equation, random);
      for (int i = 0; i < 400; ++i) equation.importance[0][i] = 1 + i % 16;
      for (const auto compare : {compare_residual, compare_relaxation}) {
        Level level = plain::level_of(equation, {2, 2}, u);
        REQUIRE(level.stencil.end_of_repeats() == 200);
        compare(vector_kernels(set), equation, level, u);
      }
    }
  }
}

TEST_CASE("a neighbour that axis 1 lacks does not bring in what the scratch held") {
  for (const std::vector<Axis>& axes :
       {std::vector{uniform_axis(10, 4)}, {uniform_axis(10, 4), uniform_axis(6, 4)}}) {
    Level level({axes}, false, false);
    level.scratch = Field(level.u.size());
    // The padding of a line reads its unknown 1, with weight 0.
    for_each_unknown(level.layout(), [&](const MultiIndex& index, std::ptrdiff_t at) {
      if (index[0] != 1) level.scratch[at] = INFINITY;
    });
    for (const HalfSweep& half : level.half_sweeps(level.u.data(), level.scratch.data(), true))
      CHECK(vector_kernels().relax(level.equation(), half, {0, level.layout().lines}) == 0);
  }
}

TEST_CASE("the dispatch finds the instruction sets that Highway finds, and has kernels for each") {
  const std::int64_t supported = hwy::SupportedTargets();
  CHECK((best_instruction_set() >= InstructionSet::avx2) == ((supported & HWY_AVX2) != 0));
  CHECK((best_instruction_set() == InstructionSet::avx512) == ((supported & HWY_AVX3) != 0));
  // A build for a newer baseline has no older kernels.
  if (HWY_STATIC_TARGET <= HWY_SSE4) return;
  for (int set = 1; set <= static_cast<int>(best_instruction_set()); ++set) {
    CHECK(&vector_kernels(static_cast<InstructionSet>(set)) !=
          &vector_kernels(static_cast<InstructionSet>(set - 1)));
  }
}

}  // namespace
}  // namespace wicker::multigrid
