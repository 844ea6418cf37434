#include "pde/combination/ladder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace wicker::pde {
namespace {

constexpr int most_cells = 1 << 16;
constexpr double most_nodes = 1e11;

/// A rung on which the error is that of the one below times ratio^-order. The margins cover erratic
/// convergence.
Rung algebraic_rung(int cells, double ratio, double order, double margin) {
  const double fall = std::pow(ratio, -order);
  return {.cells = cells, .keep = margin * fall / (1 - fall), .decay = 0.7 * fall};
}

/// The order in h on which the estimate relies. It is below the formal one where kinks meet.
double reliable_order(const Problem& problem) {
  if (problem.schedule.window) return problem.has_crest ? 1 : (problem.kinked_axes() > 2 ? 2.4 : 2);
  if (problem.order == 2) return 2;
  if (problem.kinked_axes() == 1) return problem.schedule.dates.size() > 64 ? 2 : 3.5;
  if (problem.has_crest && problem.stops_early()) return 2;
  return problem.kinked_axes() > 3 ? 3 : 2.5;
}

// Extrapolating from the few steps between two dates gains little.
Ladder time_ladder(const Problem& problem, int first) {
  const double keep = problem.stops_early() ? 0.5 : 0.15;
  Ladder ladder{.kind = Ladder::Kind::time,
                .rungs = {{.step_factor = first}, {.step_factor = 2 * first, .keep = keep}}};
  for (int factor = 4 * first; factor <= 4096; factor *= 2)
    ladder.rungs.push_back({.step_factor = factor, .keep = 0.25, .decay = 0.04});
  return ladder;
}

// Polynomials converge geometrically while u is smooth. A free boundary adds a tail of second order, which
// only finite differences reach.
std::vector<Rung> smooth_rungs(const Problem& problem) {
  std::vector<Rung> rungs{{}};
  if (problem.schedule.window) {
    rungs.insert(rungs.end(), {{.cells = 2, .keep = 0.12},
                               {.cells = 4, .keep = 0.25, .decay = 0.035},
                               {.cells = 8, .keep = 0.7, .decay = 0.3},
                               {.cells = 24, .keep = 0.5, .decay = 0.2}});
  } else {
    rungs.push_back({.cells = 2, .keep = problem.stops_early() ? 0.1 : 0.05});
    for (const int cells : {4, 6, 8, 12, 20, 32, 48}) {
      rungs.push_back({.cells = cells, .keep = 0.25, .decay = problem.stops_early() ? 0.05 : 0.02});
    }
  }
  for (int cells = 2 * rungs.back().cells; cells <= 3072; cells *= 2)
    rungs.push_back(algebraic_rung(cells, 2, 2, 1.8));
  return rungs;
}

}  // namespace

int coarsest_cells(const Problem& problem, double tolerance) {
  const int axes = problem.kinked_axes();
  if (axes > 1) return axes == 2 ? 16 : (axes == 3 ? 12 : 8);
  const bool second_order = problem.schedule.window || problem.order == 2;
  double cells = second_order ? 32 * std::pow(1e-4 / tolerance, 0.4) : 16 * std::pow(1e-4 / tolerance, 0.2);
  // Between two dates a kink should spread over about a cell.
  cells = std::max(cells, std::min(6 * std::sqrt(static_cast<double>(problem.schedule.dates.size())), 64.0));
  return 8 * std::clamp(static_cast<int>(std::lround(cells / 8)), 1, 32);
}

// Several kinked axes grow in small steps, so that a rung costs a few times the one below. Lines of a
// multiple of 16 cells fill their vectors and coarsen well.
int finer_cells(const Problem& problem, int cells, double excess) {
  if (problem.kinked_axes() > 3 && cells < 24) return cells + (cells < 12 ? 2 : 4);
  if (problem.kinked_axes() > 1) return cells % 3 == 0 ? cells * 4 / 3 : cells * 3 / 2;
  const double ratio = std::clamp(1.05 * std::pow(excess, 1 / reliable_order(problem)), 1.5, 2.0);
  const int unit = cells < 128 ? 16 : static_cast<int>(std::bit_floor(static_cast<unsigned>(cells))) / 4;
  return unit * static_cast<int>(std::ceil(cells * ratio / unit));
}

// The more axes a kink runs through, the more its errors average out, and the steadier the convergence.
Rung kinked_rung(const Problem& problem, int cells, int cells_below) {
  const double margin = problem.kinked_axes() <= 2 ? 1.8 : (problem.kinked_axes() == 3 ? 1.5 : 1.25);
  Rung rung = algebraic_rung(cells, 1.0 * cells / cells_below, reliable_order(problem), margin);
  rung.surprise = problem.kinked_axes() > 2 ? 1.0 : 2.5;
  rung.steps = problem.schedule.window ? matching_steps(cells) : 0;
  return rung;
}

int first_steps(const Problem& problem, double tolerance) {
  if (problem.kinked_axes() > 1 && problem.stops_early()) return tolerance > 2e-5 ? 5 : 10;
  return tolerance > 5e-4 ? 6 : (tolerance > 3e-5 ? 10 : (tolerance > 3e-6 ? 20 : 40));
}

Ladders plan_ladders(const Problem& problem, const GridTask& first) {
  int cells = first.cells[0];
  Ladders ladders{{{.kind = Ladder::Kind::kinked, .rungs = {kinked_rung(problem, cells, cells / 2)}}},
                  problem.schedule.window ? 0 : first.steps};
  while (cells < most_cells && std::pow(cells, problem.kinked_axes()) < most_nodes) {
    const int below = std::exchange(cells, finer_cells(problem, cells, INFINITY));
    ladders.all[0].rungs.push_back(kinked_rung(problem, cells, below));
  }
  if (!problem.schedule.window) ladders.all.push_back(time_ladder(problem, first.step_factor));
  const std::vector<Rung> rungs = smooth_rungs(problem);
  for (int axis = problem.kinked_axes(); axis < std::ssize(problem.axes); ++axis) {
    ladders.all.push_back({Ladder::Kind::smooth, axis, rungs});
  }
  return ladders;
}

int matching_steps(int cells) { return static_cast<int>(std::lround(cells * 0.375)); }

Rung typical(Rung rung) {
  rung.keep = std::min(rung.keep, 0.7);
  rung.surprise = 1;
  return rung;
}

// A change that is large for the error that was thought to remain shows slower convergence than was assumed.
double remaining_error(const Rung& rung, double change, double remained) {
  const double surprise = remained > 0 ? std::clamp(2 * change / remained, 1.0, rung.surprise) : 1;
  return std::max(rung.keep * surprise * change, rung.decay * remained);
}

}  // namespace wicker::pde
