#include "pde/combination/regularity.hpp"

#include <algorithm>

#include "pde/fitted.hpp"
#include "pde/march/march.hpp"

namespace wicker::pde {
namespace {

/// Whether taking an alternative is best on a ridge of U, where u then has a kink that heat flow does not
/// heal.
bool is_taken_on_ridge(const Sheets& sheets, double slope) {
  switch (sheets.fold) {
    case Sheets::Fold::one:
      return false;
    case Sheets::Fold::smallest:
      return slope > 0;
    case Sheets::Fold::largest:
      return slope < 0;
    case Sheets::Fold::mixed:
      break;
  }
  return slope != 0;
}

template <class Rule, class Test>
bool any_event(const Timeline& timeline, Test test) {
  return std::ranges::any_of(timeline.dates, [&](const Date& date) {
    return std::ranges::any_of(date.events, [&](const Event& event) {
      const Rule* rule = std::get_if<Rule>(&event);
      return rule != nullptr && test(*rule);
    });
  });
}

double resolved_order(const Problem& problem, bool jumps) {
  const Timeline& timeline = problem.timeline;
  const Sheets& sheets = problem.sheets;
  if (timeline.obstacle && is_taken_on_ridge(sheets, timeline.obstacle->alternative.slope)) return 1;
  const bool has_sharp_corners = sheets.fold == Sheets::Fold::mixed || (jumps && !sheets.cross_steeply);
  const bool chooses_ridge = any_event<Choice>(
      timeline, [&](const Choice& choice) { return is_taken_on_ridge(sheets, choice.alternative.slope); });
  if (timeline.obstacle || timeline.wall || problem.order == 2 || has_sharp_corners || chooses_ridge)
    return 2;
  return problem.kinked_axes() == 1 ? fitted::order_on_one_axis : fitted::order_on_several_axes;
}

double widest_cell(const Problem& problem) {
  double width = std::min(problem.finest_length, fitted::growth_per_cell / (problem.axes[0].growth + 1e-9));
  for (const Period& period : problem.periods) {
    if (period.start == Period::Start::kinked && period.to > 0)
      width = std::min(width, fitted::cell_per_spread * period.spread);
  }
  return width;
}

}  // namespace

Regularity regularity_of(const Problem& problem, bool has_adjoint) {
  const Timeline& timeline = problem.timeline;
  const bool jumps = any_event<Split>(timeline, has_jump);
  const double order = resolved_order(problem, jumps);
  const bool takes_steps = problem.periods.size() > 1 || !problem.starts_freely();
  using Time = Regularity::Time;
  return {.axes = static_cast<int>(problem.axes.size()),
          .kinked_axes = problem.kinked_axes(),
          .order = order,
          .resolving_cells = cells_for_width(problem, widest_cell(problem)),
          .unresolved_order = std::min(order, jumps ? 1.0 : 2.0),
          .time = timeline.obstacle ? Time::follows_cells
                                    : (takes_steps ? Time::extrapolates : Time::needs_no_steps),
          .is_analytic = !timeline.obstacle && !timeline.wall,
          .polynomial_cells = polynomial_cells(problem),
          .can_freeze = !problem.drifts,
          .passes = [&problem](int steps, int factor) { return march_passes(problem, steps, factor); },
          .bytes = [&problem,
                    has_adjoint](const GridTask& task) { return march_bytes(problem, task, has_adjoint); }};
}

}  // namespace wicker::pde
