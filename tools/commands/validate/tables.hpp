// Each function recomputes one published table.
#pragma once

#include <string>
#include <vector>

#include "multigrid/solver/experiment.hpp"
#include "tools/commands/validate/figure.hpp"
#include "tools/report/plot.hpp"

namespace wicker::tools::validate {

// bin Zubair, Oosterlee and Wienands: Table "5.1" or "5.2", and "6.1" to "6.4".
[[nodiscard]] std::vector<Figure> smoothing_figures(const std::string& table);
[[nodiscard]] std::vector<Figure> cycle_figures(const std::string& table, const Effort& effort);

/// The run that a row of Tables 6.1 to 6.4 describes.
[[nodiscard]] multigrid::Experiment experiment_of(const PrintedRow& row, int threads);

/// Their Figures 6.1 to 6.3, each as defect against cycles and against time. Unless the effort is full, the
/// two largest grids have half the cells on every axis.
[[nodiscard]] std::vector<report::Plot> defect_plots(const Effort& effort);

// Livne and Brandt: Tables 1, 2 and 3.
[[nodiscard]] std::vector<Figure> product_figures();
[[nodiscard]] std::vector<Figure> multicolour_figures();
[[nodiscard]] std::vector<Figure> composite_figures();

/// Of plain options.
[[nodiscard]] std::vector<Figure> price_figures(const Effort& effort);
/// Of one family of structured trades, such as "published-barrier".
[[nodiscard]] std::vector<Figure> structured_figures(std::string_view family, const Effort& effort);

}  // namespace wicker::tools::validate
