#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <wicker/fourier.hpp>

#include "multigrid/solver/experiment.hpp"
#include "tools/commands/validate/published_data.hpp"
#include "tools/commands/validate/tables.hpp"

namespace wicker::tools::validate {
namespace {

using multigrid::Coarsening;
using multigrid::Cycle;
using multigrid::Experiment;
using multigrid::OmegaRule;

/// The analysis of the finest level, with the paper's coefficients c_i = N_i.
Measures predictions(const Experiment& experiment) {
  fourier::SmoothingProblem problem{
      {experiment.cells.begin(), experiment.cells.end()}, {}, experiment.order, 2};
  const int factor = experiment.coarsening == Coarsening::doubling ? 2 : 4;
  for (const int cells : experiment.cells)
    problem.coarsening.push_back(cells == std::ranges::max(experiment.cells) ? factor : 1);
  const fourier::OptimalSmoothing found = optimal_smoothing(problem);
  return {{"omega", found.omega_opt},
          {"mu^2", std::pow(experiment.omega == OmegaRule::one ? found.mu_1 : found.mu_opt, 2)}};
}

std::string cycle_setting(const PrintedRow& row) {
  return fmt::format("{}, {}, strategy {}, {}, omega {}", row.text("grid"), row.text("operator"),
                     row.text("strategy"), row.text("cycle"), row.text("omega"));
}

/// The two plots of one of the paper's figures: doubling against some kind of quadrupling.
std::vector<report::Plot> figure_plots(std::string_view name, const std::vector<int>& cells,
                                       Coarsening quadrupling, const Effort& effort) {
  const std::string title = fmt::format("{}: {} cells", name, fmt::join(cells, "x"));
  const report::PlotAxis defect{"defect, maximum norm", report::Scale::logarithmic};
  std::vector<report::Plot> plots{{title, {"cycles"}, defect}, {title, {"seconds"}, defect}};
  effort.announce(title);
  const bool partial = quadrupling == Coarsening::partial_quadrupling;
  for (const auto& [coarsening, strategy] :
       {std::pair(Coarsening::doubling, partial ? "strategy 1" : "doubling"),
        {quadrupling, partial ? "strategy 2" : "quadrupling"}}) {
    for (const Cycle cycle : {Cycle::v, Cycle::w}) {
      for (const OmegaRule omega : {OmegaRule::one, OmegaRule::paper}) {
        const auto result = multigrid::run_experiment({.cells = cells,
                                                       .coarsening = coarsening,
                                                       .cycle = cycle,
                                                       .omega = omega,
                                                       .threads = effort.threads});
        report::Series by_cycle{fmt::format("{}, {}, omega {}", strategy, cycle == Cycle::v ? 'V' : 'W',
                                            omega == OmegaRule::one ? "1" : "opt")};
        report::Series by_time = by_cycle;
        for (std::size_t k = 0; k < result.defects.size(); ++k) {
          by_cycle.points.push_back({static_cast<double>(k), result.defects[k]});
          by_time.points.push_back({result.seconds[k], result.defects[k]});
        }
        plots[0].series.push_back(by_cycle);
        plots[1].series.push_back(by_time);
      }
    }
  }
  return plots;
}

}  // namespace

Experiment experiment_of(const PrintedRow& row, int threads) {
  return {.cells = row.integers("grid", 'x'),
          .order = row.text("operator") == "C22" ? 2 : 4,
          .coarse_order = row.text("operator") == "C44" ? 4 : 2,
          .coarsening = row.integer("strategy") == 1 ? Coarsening::doubling : Coarsening::partial_quadrupling,
          .cycle = row.text("cycle") == "V" ? Cycle::v : Cycle::w,
          .omega = row.text("omega") == "1" ? OmegaRule::one : OmegaRule::paper,
          .threads = threads};
}

std::vector<Figure> cycle_figures(const std::string& table, const Effort& effort) {
  return recompute(printed_rows(embedded::cycles, table), cycle_setting, [&](const PrintedRow& row) {
    const Experiment experiment = experiment_of(row, effort.threads);
    Measures measures = predictions(experiment);
    double unknowns = 1;
    for (const int cells : experiment.cells) unknowns *= cells - 1;
    // Table 6.4 has but one grid, of six million unknowns, so its W-cycles with the optimal omega get more
    // room.
    const bool sample =
        table == "6.4" && experiment.cycle == Cycle::w && experiment.omega == OmegaRule::paper;
    measures["q"] = measures["cycles"] = std::nullopt;
    if (unknowns > (sample ? 8 : 1) * effort.most_unknowns && !effort.full) return measures;

    effort.announce(fmt::format("Table {}: {}", table, cycle_setting(row)));
    const multigrid::ExperimentResult result = run_experiment(experiment);
    measures["q"] = result.q;
    measures["cycles"] = result.converged ? result.iterations : std::numeric_limits<double>::infinity();
    return measures;
  });
}

std::vector<report::Plot> defect_plots(const Effort& effort) {
  const int n = effort.full ? 8 : 4;
  std::vector<report::Plot> plots;
  for (const auto& pair :
       {figure_plots("Figure 6.1", {8 * n, 8 * n, 8 * n, 2 * n}, Coarsening::partial_quadrupling, effort),
        figure_plots("Figure 6.2", {32, 32, 32, 32}, Coarsening::full_quadrupling, effort),
        figure_plots("Figure 6.3", {4 * n, n, n, 16 * n, 4 * n}, Coarsening::partial_quadrupling, effort)}) {
    plots.insert(plots.end(), pair.begin(), pair.end());
  }
  return plots;
}

}  // namespace wicker::tools::validate
