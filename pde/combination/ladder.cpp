#include "pde/combination/ladder.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pde {
namespace {

constexpr int most_cells = 1 << 17;

/// A rung on which the error is that of the one below times ratio^-order. The margins cover erratic
/// convergence.
Rung algebraic_rung(int cells, double ratio, double order, double margin) {
  const double fall = std::pow(ratio, -order);
  return {.cells = cells, .keep = margin * fall / (1 - fall), .decay = 0.7 * fall};
}

/// The order in h on which the estimate relies. It is below the formal one where kinks meet.
double reliable_order(const Problem& problem) {
  if (problem.schedule.window) return problem.has_crest ? 1 : 2;
  if (problem.order == 2) return 2;
  if (problem.kinked_axes() == 1) return problem.schedule.dates.size() > 64 ? 2 : 3.5;
  return problem.has_crest && problem.stops_early() ? 2 : 2.5;
}

/// One kinked axis doubles, from a start whose error is a few times the tolerance.
std::vector<int> doubling_cells(const Problem& problem, double tolerance) {
  // The noise of a free boundary adds up over the smooth axes' grids.
  const double noise = std::pow(std::max(1.0, static_cast<double>(problem.axes.size()) / 4), 0.25);
  double start = problem.schedule.window || problem.order == 2 ? 64 * noise * std::sqrt(1e-4 / tolerance)
                                                               : 32 * std::pow(1e-4 / tolerance, 0.25);
  start *= std::max(1.0, problem.axes[0].growth);
  if (!problem.schedule.dates.empty()) {
    start =
        std::max(start, std::min(12 * std::sqrt(static_cast<double>(problem.schedule.dates.size())), 128.0));
  }
  const int least = tolerance > 3e-3 ? 1 : 2;
  std::vector<int> cells{8 * std::clamp(static_cast<int>(std::lround(start / 16)), least, 32)};
  while (cells.back() < most_cells) cells.push_back(2 * cells.back());
  return cells;
}

/// Several kinked axes grow in smaller steps, so that a rung costs a few times the one below.
std::vector<int> gradual_cells(int axes) {
  std::vector<int> cells = axes > 3 ? std::vector{8, 10, 12, 16, 20} : std::vector{12, 16};
  if (axes == 2) cells = {16};
  for (int count = 24; std::pow(count, axes) < 1e11; count *= 2)
    cells.insert(cells.end(), {count, count * 4 / 3});
  return cells;
}

Ladder kinked_ladder(const Problem& problem, double tolerance) {
  const int axes = problem.kinked_axes();
  const std::vector<int> cells = axes == 1 ? doubling_cells(problem, tolerance) : gradual_cells(axes);
  const double margin = axes == 1 ? 1.8 : 1.5;
  Ladder ladder{.kind = Ladder::Kind::kinked, .rungs = {{.cells = cells[0]}}};
  for (std::size_t n = 1; n < cells.size(); ++n) {
    ladder.rungs.push_back(
        algebraic_rung(cells[n], 1.0 * cells[n] / cells[n - 1], reliable_order(problem), margin));
  }
  for (Rung& rung : ladder.rungs)
    rung.steps = problem.schedule.window ? matching_steps(problem, rung.cells) : 0;
  return ladder;
}

Ladder time_ladder() {
  Ladder ladder{.kind = Ladder::Kind::time, .rungs = {{}, {.step_factor = 2, .keep = 0.15}}};
  for (int factor = 4; factor <= 4096; factor *= 2)
    ladder.rungs.push_back({.step_factor = factor, .keep = 0.25, .decay = 0.04});
  return ladder;
}

// Polynomials converge geometrically while u is smooth. A free boundary adds a tail of second order, which
// only finite differences reach.
std::vector<Rung> smooth_rungs(const Problem& problem) {
  std::vector<Rung> rungs{{}};
  if (problem.schedule.window) {
    rungs.insert(rungs.end(), {{.cells = 2, .keep = 0.2},
                               {.cells = 4, .keep = 0.25, .decay = 0.035},
                               {.cells = 8, .keep = 0.7, .decay = 0.5},
                               {.cells = 24, .keep = 0.5, .decay = 0.2}});
  } else {
    rungs.push_back({.cells = 2, .keep = problem.stops_early() ? 0.1 : 0.05});
    for (const int cells : {4, 6, 8, 12, 20}) {
      rungs.push_back({.cells = cells, .keep = 0.25, .decay = problem.stops_early() ? 0.05 : 0.02});
    }
  }
  for (int cells = 48; cells <= 3072; cells *= 2) rungs.push_back(algebraic_rung(cells, 2, 2, 1.8));
  return rungs;
}

}  // namespace

Ladders plan_ladders(const Problem& problem, double tolerance) {
  Ladders ladders{.all = {kinked_ladder(problem, tolerance)}, .scouts = {}};
  std::vector<Rung>& kinked = ladders.all[0].rungs;
  ladders.scouts = {kinked.front()};
  kinked.erase(kinked.begin());
  if (!problem.schedule.window) {
    ladders.steps = tolerance > 5e-4 || problem.kinked_axes() > 2 ? 4 : (tolerance > 2e-5 ? 8 : 16);
    ladders.all.push_back(time_ladder());
  }
  const std::vector<Rung> rungs = smooth_rungs(problem);
  for (int axis = problem.kinked_axes(); axis < std::ssize(problem.axes); ++axis) {
    ladders.all.push_back({Ladder::Kind::smooth, axis, rungs});
  }
  return ladders;
}

int matching_steps(const Problem& problem, int cells) {
  const auto kinks = static_cast<double>(problem.schedule.kinks.size());
  return static_cast<int>(std::lround(cells * 0.375 * (1 + kinks / 8)));
}

// A change that is large for the error that was thought to remain shows slower convergence than was assumed.
double remaining_error(const Rung& rung, double change, double remained) {
  const double surprise = remained > 0 ? std::clamp(2 * change / remained, 1.0, 2.5) : 1;
  return std::max(rung.keep * surprise * change, rung.decay * remained);
}

}  // namespace wicker::pde
