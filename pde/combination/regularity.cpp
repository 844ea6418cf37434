#include "pde/combination/regularity.hpp"

#include <algorithm>
#include <cmath>

#include "pde/events/smoothing.hpp"
#include "pde/fitted.hpp"
#include "pde/march/march.hpp"

namespace wicker::pde {
namespace {

/// Whether a choice is taken on a ridge, or is cut by a jump on its own date.
bool has_rough_choice(const Problem& problem) {
  return std::ranges::any_of(problem.timeline.dates, [&](const Date& date) {
    return std::ranges::any_of(date.events, [&](const Event& event) {
      const Choice* choice = std::get_if<Choice>(&event);
      return choice != nullptr &&
             (has_jump(date) || problem.sheets.peaks_on_ridge(choice->alternative.slope));
    });
  });
}

double resolved_order(const Problem& problem, bool jumps) {
  const Timeline& timeline = problem.timeline;
  const Sheets& sheets = problem.sheets;
  // An obstacle also cuts off one side of a smoothed jump.
  if (timeline.obstacle && (jumps || sheets.fold == Sheets::Fold::mixed)) return 1;
  // On one axis, a ridge runs beside every level and never across it.
  const bool is_parallel =
      sheets.correlation > fitted::steep_correlation || (sheets.count > 1 && problem.kinked_axes() == 1);
  const bool has_sharp_corners = sheets.fold == Sheets::Fold::mixed || (jumps && is_parallel);
  if (timeline.obstacle || timeline.wall || problem.order == 2 || has_sharp_corners ||
      has_rough_choice(problem))
    return 2;
  if (problem.kinked_axes() == 1) return fitted::order_on_one_axis;
  return problem.kinked_axes() <= most_axes_with_smoothed_kinks ? fitted::order_on_several_axes
                                                                : fitted::order_on_many_axes;
}

double widest_cell(const Problem& problem, bool jumps) {
  const bool smooths = jumps || problem.kinked_axes() <= most_axes_with_smoothed_kinks;
  const double kernel = std::sqrt(squared_kink_width(problem.kinked_axes()));
  double width = std::min(problem.finest_length, fitted::growth_per_cell / (problem.axes[0].growth + 1e-9));
  for (const Period& period : problem.periods) {
    if (smooths && period.start == Period::Start::kinked && period.to > 0)
      width = std::min(width, fitted::smoothing_per_spread * period.spread / kernel);
  }
  return width;
}

std::function<double(int)> aliasing_of(const Problem& problem, bool jumps) {
  const int axes = problem.kinked_axes();
  double share = jumps || problem.timeline.obstacle ? fitted::aliasing_of_jumps : fitted::aliasing_of_kinks;
  double order = 2;
  if (axes == 1) {
    share = 0;
  } else if (jumps && problem.sheets.count > 1 && !problem.sheets.jumps_by_sheets()) {
    share = fitted::aliasing_of_folded_jumps;
  } else if (axes <= most_axes_with_smoothed_kinks) {
    share *= std::pow(fitted::aliasing_per_axis, axes - 2);
  } else {
    share = fitted::aliasing_on_many_axes;
    order = fitted::order_on_many_axes;
  }
  return [share, order, length = cells_for_width(problem, 1)](int cells) {
    return share * std::pow(length / cells, order);
  };
}

}  // namespace

Regularity regularity_of(const Problem& problem, bool has_adjoint) {
  const Timeline& timeline = problem.timeline;
  const bool jumps = std::ranges::any_of(timeline.dates, has_jump);
  const double order = resolved_order(problem, jumps);
  const bool takes_steps = !std::ranges::all_of(
      problem.periods, [&](const Period& period) { return problem.crosses_on_lines(period); });
  const double least_cells =
      has_adjoint && jumps && problem.kinked_axes() == 2 ? fitted::cells_for_derivatives_at_corners : 0;
  using Time = Regularity::Time;
  return {.axes = static_cast<int>(problem.axes.size()),
          .kinked_axes = problem.kinked_axes(),
          .order = order,
          .resolving_cells = std::max(cells_for_width(problem, widest_cell(problem, jumps)), least_cells),
          .aliasing = aliasing_of(problem, jumps),
          .time = timeline.obstacle ? Time::follows_cells
                                    : (takes_steps ? Time::extrapolates : Time::needs_no_steps),
          .is_analytic = !timeline.obstacle && !timeline.wall,
          .has_wall = timeline.wall.has_value(),
          .polynomial_cells = polynomial_cells(problem),
          .can_freeze = !problem.drifts,
          .passes = [&problem](int steps, int factor) { return march_passes(problem, steps, factor); },
          .bytes = [&problem,
                    has_adjoint](const GridTask& task) { return march_bytes(problem, task, has_adjoint); }};
}

}  // namespace wicker::pde
