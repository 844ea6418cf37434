#include "tools/commands/converge/plan.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace wicker::tools::converge {
namespace {

/// Doubling more axes than this at once leaves no room for a sequence.
constexpr int most_axes_together = 4;
/// Each further digit would cost a simulation some twenty times the work.
constexpr double tightest_simulation = 1e-4;

/// The start, with its first `axes` axes doubled `space` times and its steps `time` times.
PlannedRun refined(const pricing::StudyStart& start, int axes, int space, int time) {
  PlannedRun run{start.cells, start.steps << time};
  std::for_each_n(run.cells.begin(), axes, [space](int& cells) { cells <<= space; });
  return run;
}

/// `levels` runs, each refining the one before.
std::vector<PlannedRun> ladder(int levels, auto run_at) {
  std::vector<PlannedRun> runs;
  for (int level = 0; level < levels; ++level) {
    runs.push_back(run_at(level));
    if (level > 0) runs.back().refines = runs.size() - 2;
  }
  return runs;
}

std::string leading_axes(int count) { return count == 1 ? "axis 1" : fmt::format("axes 1 to {}", count); }

PlannedSequence smooth_axes(const pricing::StudyStart& start, const PlannedRun& base) {
  const auto axes = static_cast<int>(start.cells.size());
  PlannedSequence sequence{
      Refinement::axis, "each smooth axis is refined by itself; 0 cells is a frozen axis", {base}};
  for (int axis = start.kinked_axes; axis < axes; ++axis) {
    PlannedRun run = base;
    run.axis = axis + 1;
    for (int rung = 0; rung < (axes <= most_axes_together ? 3 : 1); ++rung) {
      int& cells = run.cells[static_cast<std::size_t>(axis)];
      cells = std::max(2, 2 * cells);
      run.refines = rung == 0 ? 0 : sequence.runs.size() - 1;
      sequence.runs.push_back(run);
    }
  }
  return sequence;
}

/// From 1e-2 down, by factors of ten.
std::vector<PlannedRun> tolerance_ladder(double tightest, Method method) {
  const int levels = 1 + std::max(0, static_cast<int>(std::ceil(std::log10(1e-2 / tightest) - 1e-9)));
  return ladder(levels, [=](int level) {
    return PlannedRun{.tolerance = std::max(tightest, 1 / std::pow(10, 2 + level)), .method = method};
  });
}

PlannedSequence tolerances(double tightest) {
  return {Refinement::tolerance, "the grids are chosen automatically, as by wicker price",
          tolerance_ladder(tightest, Method::grid)};
}

}  // namespace

double PlannedRun::cost() const {
  if (tolerance) return std::pow(*tolerance, method == Method::grid ? -0.75 : -1.25);
  double work = steps;
  for (const int count : cells) work *= count + 1;
  return work;
}

std::vector<PlannedSequence> plan_study(const pricing::StudyStart& start, int levels,
                                        double tightest_tolerance) {
  if (start.cells.empty()) return {tolerances(std::max(tightest_tolerance, 1e-2))};
  const auto axes = static_cast<int>(start.cells.size());
  const int kinked = start.kinked_axes;
  const int together = axes <= most_axes_together ? axes : kinked;

  // What a sequence does not refine is held two levels up, where that is cheap, so that it hardly interferes.
  int held = 2;
  while (held > 0 && refined(start, kinked, held, held).cost() > 2e6) --held;

  std::vector<PlannedSequence> plan{
      {Refinement::space, fmt::format("the cells of {} double", leading_axes(kinked)),
       ladder(levels, [&](int level) { return refined(start, kinked, level, held); })},
      {Refinement::time, "the time steps double",
       ladder(levels, [&](int level) { return refined(start, kinked, held, level); })},
      {Refinement::together,
       fmt::format("the steps and the cells of {} double{}", leading_axes(together),
                   together < axes ? ", so the error of the smooth axes remains" : ""),
       ladder(levels, [&](int level) { return refined(start, together, level, level); })}};
  if (kinked < axes) plan.push_back(smooth_axes(start, refined(start, kinked, held, held)));
  plan.push_back(tolerances(tightest_tolerance));
  return plan;
}

PlannedSequence plan_simulations(double tightest_tolerance) {
  return {Refinement::simulation, "randomised Sobol paths, as by wicker price --method simulation",
          tolerance_ladder(std::max(tightest_tolerance, tightest_simulation), Method::simulation)};
}

}  // namespace wicker::tools::converge
