#include <doctest/doctest.h>

#include <cmath>

#include <Eigen/LU>

#include <wicker/multigrid_matrices.hpp>

#include "multigrid/solver/model_problem.hpp"
#include "multigrid/solver/solver.hpp"
#include "tests/multigrid/solver/plain_twin.hpp"

namespace wicker::multigrid {
namespace {

using Dense = Eigen::MatrixXd;
using Eigen::VectorXd;

VectorXd as_vector(const std::vector<double>& values) {
  return VectorXd::Map(values.data(), std::ssize(values));
}

TEST_CASE("the fourth-order matrix has the paper's rows, short beside the ends") {
  const Dense matrix = Dense(operator_matrix({.axes = {{6}}, .order = 4})) * 12 / 36;
  const Dense expected{{24, -12, 0, 0, 0},
                       {-16, 30, -16, 1, 0},
                       {1, -16, 30, -16, 1},
                       {0, 1, -16, 30, -16},
                       {0, 0, 0, -12, 24}};
  CHECK((matrix - expected).norm() < 1e-12);
  const BoundaryValueProblem data{
      .axes = {{6}}, .order = 4, .boundary_value = [](Point x) { return 1 + x[0]; }};
  CHECK((right_hand_side(data) * 12 / 36 - VectorXd{{12, -1, 0, -2, 24}}).norm() < 1e-12);
}

TEST_CASE("the restrictions have their textbook stencils") {
  const BoundaryValueProblem square{.axes = {{4}, {4}}};
  const auto stencil = [&](Restriction kind) -> VectorXd {
    return Dense(restriction_matrix(square, {2, 2}, kind)).transpose();
  };
  CHECK((16 * stencil(Restriction::full_weighting) - VectorXd{{1, 2, 1, 2, 4, 2, 1, 2, 1}}).norm() < 1e-14);
  CHECK((8 * stencil(Restriction::half_weighting) - VectorXd{{0, 1, 0, 1, 4, 1, 0, 1, 0}}).norm() < 1e-14);
  CHECK((stencil(Restriction::injection) - VectorXd::Unit(9, 4)).norm() == 0);
  const Dense cube = restriction_matrix({.axes = {{4}, {4}, {4}}}, {2, 2, 2}, Restriction::half_weighting);
  CHECK(cube(0, 13) == doctest::Approx(0.5));
  CHECK(cube(0, 4) == doctest::Approx(1.0 / 12));
  CHECK_THROWS_AS((void)restriction_matrix(square, {2, 4}), InputError);
}

TEST_CASE("P is R transposed, times 2 for each doubling; quadrupling is doubling twice") {
  const BoundaryValueProblem problem{.axes = {{16}, {3}, {4}}};
  const Dense restriction = restriction_matrix(problem, {4, 1, 2});
  CHECK((Dense(interpolation_matrix(problem, {4, 1, 2})) - 8 * restriction.transpose()).norm() < 1e-14);
  const Dense twice =
      restriction_matrix({.axes = {{8}, {3}, {2}}}, {2, 1, 1}) * restriction_matrix(problem, {2, 1, 2});
  CHECK((restriction - twice).norm() < 1e-14);
}

TEST_CASE("an interpolation is exact for polynomials of its degree, and no higher") {
  const auto box = [](int cells) {
    const Dimension axis{cells, 1, 1, Boundary::neumann, Boundary::neumann};
    return BoundaryValueProblem{.axes = {axis, axis}};
  };
  for (int degree = 1; degree <= 3; ++degree) {
    const auto matrix = interpolation_matrix(box(12), {2, 2}, static_cast<Interpolation>(degree - 1));
    for (const int power : {degree, degree + 1}) {
      const auto polynomial = [=](Point x) { return std::pow((x[0] + 0.3) * (x[1] - 2), power); };
      const double error =
          (matrix * as_vector(sample(box(6), polynomial)) - as_vector(sample(box(12), polynomial))).norm();
      CHECK((power == degree ? error < 1e-12 : error > 1e-4));
    }
  }
}

TEST_CASE("the kernels apply the assembled operator and transfers") {
  std::mt19937 random(4);
  for (const int order : {2, 4}) {
    const BoundaryValueProblem problem{
        .axes = {{20, 2}, {5, 0.5, 3, Boundary::neumann}, {8, 3, 2}, {4}}, .order = order, .sigma = 7};
    plain::Equation equation{Mesh(problem.axes, order).axes(), false, problem.sigma};
    const plain::Values u = plain::randomise(equation, random);
    Level fine = plain::level_of(equation, {2, 1, 4, 2}, u);
    Level coarse = plain::coarser_level(fine);
    Workspace workspace(fine.layout(), 1);
    run_pass(fine, {.restrict_to = &coarse}, workspace);
    const VectorXd restricted = restriction_matrix(problem, {2, 1, 4, 2}) *
                                (as_vector(equation.rhs) - operator_matrix(problem) * as_vector(u));
    CHECK(as_vector(plain::unpacked(coarse.layout(), coarse.rhs)).isApprox(restricted, 1e-13));
    std::swap(coarse.u, coarse.rhs);
    run_pass(fine, {.correct_from = &coarse}, workspace);
    CHECK(as_vector(plain::unpacked(fine.layout(), fine.u))
              .isApprox(as_vector(u) + interpolation_matrix(problem, {2, 1, 4, 2}) * restricted, 1e-13));
  }
}

/// The error propagator of one sweep, on a square of equal axes.
Dense sweep_matrix(const Dense& a, Smoother smoother, double omega) {
  const Eigen::Index size = a.rows();
  const auto side = static_cast<Eigen::Index>(std::lround(std::sqrt(size)));
  const auto turn = [&](Eigen::Index i) -> Eigen::Index {
    const Eigen::Index sum = i % side + i / side + 2;
    if (smoother == Smoother::lexicographic) return i;
    return smoother == Smoother::jacobi ? 0 : sum % (smoother == Smoother::red_black ? 2 : 3);
  };
  Dense sweep = Dense::Identity(size, size);
  for (Eigen::Index now = 0; now < size; ++now) {
    const Dense old = sweep;
    for (Eigen::Index i = 0; i < size; ++i) {
      if (turn(i) == now) sweep.row(i) -= omega / a(i, i) * a.row(i) * old;
    }
  }
  return sweep;
}

/// S (I - P (I - M_coarse^gamma) A_coarse^-1 R A) S.
Dense cycle_matrix(int cells, int order, const SolverOptions& options) {
  if (cells == 2) return Dense::Zero(1, 1);
  const BoundaryValueProblem fine{.axes = {{cells}, {cells}}, .order = order};
  const Dense a = operator_matrix(fine);
  Dense inner = cycle_matrix(cells / 2, 2, options);
  if (options.cycle == Cycle::w) inner *= inner;
  const Dense coarse = operator_matrix({.axes = {{cells / 2}, {cells / 2}}});
  const Dense correction = interpolation_matrix(fine, {2, 2}, options.interpolation) *
                           (Dense::Identity(inner.rows(), inner.cols()) - inner) * coarse.inverse() *
                           restriction_matrix(fine, {2, 2}, options.restriction) * a;
  const Dense sweep = sweep_matrix(a, options.smoother, options.omega[0]);
  return sweep * (sweep - correction * sweep);
}

TEST_CASE("a cycle of any smoother and transfers is the product of their matrices") {
  std::mt19937 random(5);
  const plain::Values start = plain::random_values(49, random);
  for (int choice = 0; choice < 4 * 3 * 3 * 2 * 2; ++choice) {
    CAPTURE(choice);
    const int order = choice / 72 == 0 ? 2 : 4;
    const SolverOptions options{.tolerance = 0,
                                .max_cycles = 1,
                                .cycle = static_cast<Cycle>(choice / 36 % 2),
                                .initial_guess = start,
                                .smoother = static_cast<Smoother>(choice % 4),
                                .omega = {0.9},
                                .restriction = static_cast<Restriction>(choice / 4 % 3),
                                .interpolation = static_cast<Interpolation>(choice / 12 % 3)};
    const Solution solution = solve({.axes = {{8}, {8}}, .order = order}, options);
    CHECK((as_vector(solution.values) - cycle_matrix(8, order, options) * as_vector(start)).norm() < 1e-12);
  }
}

TEST_CASE("multigrid converges to the direct solution, whatever the faces and the cells") {
  std::mt19937 random(6);
  const auto pick = [&](int lowest, int highest) {
    return std::uniform_int_distribution(lowest, highest)(random);
  };
  for (int trial = 0; trial < 300; ++trial) {
    CAPTURE(trial);
    std::vector<Dimension> axes(pick(1, 4));
    for (Dimension& axis : axes) {
      axis = {pick(2, 48 / static_cast<int>(axes.size() * axes.size()) + 3), std::pow(10.0, pick(-2, 2)),
              0.25 * pick(1, 4), static_cast<Boundary>(pick(0, 1)), static_cast<Boundary>(pick(0, 1))};
    }
    const BoundaryValueProblem problem =
        model_problem(axes, 2 * pick(1, 2), pick(0, 1) * std::pow(10.0, pick(0, 4)));
    const Solution solution =
        solve(problem, {.tolerance = 1e-15, .max_cycles = 60, .cycle = static_cast<Cycle>(pick(0, 1))});
    CHECK((solution.converged() || solution.status == SolverStatus::round_off));
    CHECK(plain::largest_difference(solution.values, solve_directly(problem)) < 1e-7);
  }
}

}  // namespace
}  // namespace wicker::multigrid
