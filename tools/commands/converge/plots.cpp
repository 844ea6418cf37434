#include "tools/commands/converge/plots.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include <fmt/format.h>

namespace wicker::tools::converge {
namespace {

using report::Plot;
using report::Scale;
using report::Series;

std::span<const Run> runs_of(const Study& study, Refinement refinement) {
  const auto found = std::ranges::find(study.sequences, refinement, &Sequence::refinement);
  return found == study.sequences.end() ? std::span<const Run>() : found->runs;
}

/// Adds the runs for which y is not 0, if there are any.
void add_series(Plot& plot, std::string name, std::span<const Run> runs, auto x, auto y) {
  Series series{std::move(name)};
  for (const Run& run : runs) {
    const double height = std::abs(std::invoke(y, run));
    if (height > 0) series.points.push_back({static_cast<double>(std::invoke(x, run)), height});
  }
  if (!series.points.empty()) plot.series.push_back(std::move(series));
}

/// Lines that fall with the given orders, from a little below the start of the first series.
void add_guides(Plot& plot, std::initializer_list<int> orders) {
  if (plot.series.empty()) return;
  const report::Point from = plot.series.front().points.front();
  for (const int order : orders) {
    plot.series.push_back({fmt::format("order {}", order),
                           {{from.x, from.y / 3}, {from.x * 1e3, from.y / 3 / std::pow(1e3, order)}},
                           true});
  }
}

/// Against the reference when both space and time are refined. When one is held its error stays, so the
/// finest run of the same sequence is the measure.
void add_errors(Plot& plot, const Study& study, Refinement refinement, auto x) {
  const std::span<const Run> runs = runs_of(study, refinement);
  if (runs.empty()) return;
  const bool absolute = study.reference && refinement != Refinement::space && refinement != Refinement::time;
  const double truth = absolute ? study.reference->price : runs.back().price;
  add_series(
      plot, fmt::format("{}, against {}", name_of(refinement), absolute ? "the reference" : "its finest run"),
      runs, x, [truth](const Run& run) { return run.price - truth; });
}

Plot error_against_cells(const Study& study) {
  Plot plot{"Error against resolution in space",
            {"cells on axis 1", Scale::logarithmic},
            {"error in the price", Scale::logarithmic}};
  for (const Refinement refinement : {Refinement::space, Refinement::together}) {
    add_errors(plot, study, refinement, [](const Run& run) { return run.cells.front(); });
  }
  add_guides(plot, {2, 4});
  return plot;
}

Plot error_against_steps(const Study& study) {
  Plot plot{"Error against resolution in time",
            {"time steps", Scale::logarithmic},
            {"error in the price", Scale::logarithmic}};
  for (const Refinement refinement : {Refinement::time, Refinement::together})
    add_errors(plot, study, refinement, &Run::steps);
  add_guides(plot, {1, 2});
  return plot;
}

Plot error_against_seconds(const Study& study) {
  Plot plot{"Error against computing time",
            {"seconds", Scale::logarithmic},
            {"error in the price", Scale::logarithmic}};
  for (const Refinement refinement : {Refinement::tolerance, Refinement::together, Refinement::simulation})
    add_errors(plot, study, refinement, &Run::seconds);
  add_series(plot, "tolerance, its own error estimate", runs_of(study, Refinement::tolerance), &Run::seconds,
             [](const Run& run) { return run.error_estimate.value_or(0); });
  return plot;
}

Plot residual_history(const Study& study) {
  Plot plot{"Multigrid residuals in the longest time step", {"cycle"}, {"residual", Scale::logarithmic}};
  for (const Run& run : runs_of(study, Refinement::together)) {
    if (run.residuals.empty()) continue;
    Series& series =
        plot.series.emplace_back(Series{fmt::format("{}, {} steps", grid_text(run.cells), run.steps)});
    for (double cycle = 1; const double residual : run.residuals)
      series.points.push_back({cycle++, residual});
  }
  return plot;
}

}  // namespace

std::vector<Plot> study_plots(const Study& study) {
  std::vector plots{error_against_cells(study), error_against_steps(study), error_against_seconds(study),
                    residual_history(study)};
  std::erase_if(plots, [](const Plot& plot) { return plot.series.empty(); });
  return plots;
}

}  // namespace wicker::tools::converge
