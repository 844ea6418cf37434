// Reading u and its derivatives at the origin at time 0, as sums over nodes with a product of one weight per
// axis.
#pragma once

#include <map>
#include <mutex>
#include <span>
#include <vector>

#include "pde/events/stage.hpp"
#include "pde/march/time_steps.hpp"

namespace wicker::pde {

/// Until the first event the axes of a problem that starts freely are independent. So the transposed march
/// over that period is a product of marches on lines, and one of those serves every grid that shares the
/// axis.
class LineMarches {
 public:
  /// The masses at the nodes of an axis, in standard deviations, that a unit mass at the origin turns into.
  /// Threads share this call.
  const std::vector<double>& masses(const Problem& problem, const multigrid::Axis& axis);

 private:
  std::mutex mutex_;
  std::map<std::pair<int, double>, std::vector<double>> known_;  ///< By the cells and the last node.
};

/// One weight per unknown of each axis.
using Functional = std::vector<std::vector<double>>;

/// Where a march ends: at time 0 after some steps, or with `lines` at the first date.
struct Origin {
  const Problem& problem;
  const Grid& grid;
  std::span<const TimeStep> steps;
  LineMarches* lines = nullptr;

  /// For u's derivative by x along the axes listed: none, one, or two that do not spread.
  [[nodiscard]] Functional functional(std::span<const int> along) const;
};

[[nodiscard]] double contract(Stage& stage, const Functional& functional, const Field& values);
/// Its transpose.
[[nodiscard]] Field expand(Stage& stage, const Functional& functional, double weight);

}  // namespace wicker::pde
