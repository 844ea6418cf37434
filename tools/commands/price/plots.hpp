// The plots of one trade's page.
#pragma once

#include <vector>

#include "pricing/desk/exercise_region.hpp"
#include "pricing/desk/ladder.hpp"
#include "tools/report/bars.hpp"
#include "tools/report/plot.hpp"

namespace wicker::tools {

/// Value, and delta.
[[nodiscard]] std::vector<report::Plot> ladder_plots(const Trade& trade, const pricing::Ladder& ladder);

[[nodiscard]] report::Plot exercise_plot(const Trade& trade, double maturity,
                                         const pricing::ExerciseRegion& region);
[[nodiscard]] report::Plot exercise_map(const Trade& trade, double years,
                                        const pricing::ExerciseRegion& region);

[[nodiscard]] report::BarChart outlook_chart(const NoteOutlook& outlook);

/// One for each of the first assets that have a surface, with any quotes.
[[nodiscard]] std::vector<report::Plot> smile_plots(const Trade& trade, double maturity);

}  // namespace wicker::tools
