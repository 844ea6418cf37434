// The vector kernels again, point by point, on values in their natural order.
#pragma once

#include <random>
#include <span>
#include <vector>

#include "multigrid/cycle/level.hpp"

namespace wicker::multigrid::plain {

using Values = std::vector<double>;

struct Equation {
  std::vector<Axis> axes;
  bool transposed = false;
  double identity = 0;
  Constraint constraint = Constraint::none;
  Values rhs{};
  Values field{};
  Values stiffness{};
  std::vector<Values> importance{};  ///< Per axis.
};

/// One colour of red-black Jacobi. Returns the weighted change.
double relax(const Equation& equation, int colour, double omega, Values& u);
[[nodiscard]] Values residual(const Equation& equation, const Values& u);
[[nodiscard]] Values bound_pivots(const Equation& equation, const Values& u);
[[nodiscard]] Values restricted(const Layout& fine, const MultiIndex& factors, Values values, double scale);
/// u += P coarse, where the equation's constraint leaves u free.
void correct(const Equation& equation, const MultiIndex& factors, Values coarse, Values& u);

[[nodiscard]] Values random_values(std::ptrdiff_t count, std::mt19937& random);
/// Gives the equation random data for its constraint, and returns a u that is bound in places.
[[nodiscard]] Values randomise(Equation& equation, std::mt19937& random);

[[nodiscard]] Field packed(const Layout& layout, const Values& values);
[[nodiscard]] Values unpacked(const Layout& layout, const Field& field);
/// A level that holds the equation and u, and owns its scratch.
[[nodiscard]] Level level_of(const Equation& equation, const MultiIndex& factors, const Values& u);
[[nodiscard]] Level coarser_level(const Level& fine);

/// The largest difference, padding included, over the largest expected value.
[[nodiscard]] double mismatch(const Layout& layout, const Field& actual, const Values& expected);
[[nodiscard]] double largest_difference(std::span<const double> a, std::span<const double> b);

/// An axis on [-1, 1] whose cells are smallest in the middle.
[[nodiscard]] Axis stretched_axis(int cells, int order, Ends ends);

}  // namespace wicker::multigrid::plain
