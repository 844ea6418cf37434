// Reading u and its derivatives at the origin at time 0, as sums over nodes with a product of one weight per
// axis.
#pragma once

#include <span>
#include <vector>

#include "pde/events/stage.hpp"
#include "pde/march/time_steps.hpp"

namespace wicker::pde {

/// One weight per unknown of each axis.
using Functional = std::vector<std::vector<double>>;

/// Where a march ends: at time 0 after some steps, or with `line_masses` at the first date.
struct Origin {
  const Problem& problem;
  const Grid& grid;
  std::span<const TimeStep> steps;
  const Functional& line_masses;

  /// For u's derivative by x along the axes listed: none, one, or two that do not spread.
  [[nodiscard]] Functional functional(std::span<const int> along) const;
};

[[nodiscard]] double contract(Stage& stage, const Functional& functional, const Field& values);
/// Its transpose.
[[nodiscard]] Field expand(Stage& stage, const Functional& functional, double weight);

}  // namespace wicker::pde
