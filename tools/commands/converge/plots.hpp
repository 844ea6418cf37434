#pragma once

#include <vector>

#include "tools/commands/converge/study.hpp"
#include "tools/report/plot.hpp"

namespace wicker::tools::converge {

/// Error against resolution and against time, changes against refinement, and the multigrid's residuals.
/// Plots with nothing to show are left out.
[[nodiscard]] std::vector<report::Plot> study_plots(const Study& study);

}  // namespace wicker::tools::converge
