#pragma once

#include <string>

#include <wicker/multigrid.hpp>

namespace wicker::multigrid {

/// Data and coefficients stay within these, so that no sum of squares overflows or vanishes.
inline constexpr double largest_magnitude = 1e50;
inline constexpr double smallest_magnitude = 1e-50;

/// All but the values of the problem's functions, which are checked as they are read.
void check_problem(const BoundaryValueProblem& problem);
void check_options(const BoundaryValueProblem& problem, const SolverOptions& options);

/// Whether constants solve the homogeneous problem.
[[nodiscard]] bool is_singular(const BoundaryValueProblem& problem);

[[noreturn]] void refuse_value(double value, const std::string& name);

inline double checked_value(double value, const std::string& name, double lowest = -largest_magnitude) {
  if (value >= lowest && value <= largest_magnitude) return value;
  refuse_value(value, name);
}

}  // namespace wicker::multigrid
