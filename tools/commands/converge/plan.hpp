#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "pricing/engine.hpp"
#include "tools/commands/converge/study.hpp"

namespace wicker::tools::converge {

/// A run on one grid, or with a tolerance an automatic run.
struct PlannedRun {
  std::vector<int> cells{};
  int steps = 0;
  std::optional<double> tolerance{};
  std::optional<std::size_t> refines{};  ///< An earlier run of the same sequence.
  std::optional<int> axis{};
  Method method = Method::grid;

  /// In units that compare the runs of one sequence.
  [[nodiscard]] double cost() const;
};

struct PlannedSequence {
  Refinement refinement;
  std::string description;
  std::vector<PlannedRun> runs{};
};

/// The runs on grids if no limit stops it. With nothing random there is only the automatic sequence.
[[nodiscard]] std::vector<PlannedSequence> plan_study(const pricing::StudyStart& start, int levels,
                                                      double tightest_tolerance);

[[nodiscard]] PlannedSequence plan_simulations(double tightest_tolerance);

}  // namespace wicker::tools::converge
