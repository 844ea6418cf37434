#include "pde/march/line_flows.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "multigrid/cycle/hierarchy.hpp"

namespace wicker::pde {
namespace {

/// The variance of a step, in squares of the smallest cell. Such a step damps every wave, and its error is of
/// fourth order in the cell with a small constant.
constexpr double longest_step = 0.25;
constexpr int long_order = 8;
constexpr int most_cycles = 30;

}  // namespace

// A matrix is as cheap to apply whatever the stencil behind it, so it gets a longer one.
LineFlows::LineFlows(Stage& stage, bool transposed)
    : stage_(stage),
      transposed_(transposed),
      axis_(stage.grid.axes[0]),
      square_(std::array{axis_.unknowns(), axis_.unknowns()}),
      negligible_(1e-14 * std::exp(-stage.problem.axes[0].growth * axis_.positions().back())) {
  if (axis_.order > 2) axis_.order = long_order;
}

void LineFlows::cross(const Period& period, Fields& fields) {
  for (int k = 0; k < stage_.grid.layout.axes; ++k) {
    const auto variance = [&](double time) {
      return stage_.problem.variance_at(stage_.grid.active[k], time);
    };
    const double rise = (variance(period.from) - variance(period.to)) / variance(period.zoom_time);
    for (int field = 0; field < std::ssize(fields) && rise > 0; ++field) {
      if (!period.has_wall || stage_.problem.timeline.wall.value().hold_of(field) == nullptr)
        kept(rise).map.apply(stage_, k, fields[field]);
    }
  }
}

std::vector<double> LineFlows::masses() {
  const Field& columns = kept(1).columns;
  std::vector<double> masses(axis_.unknowns());
  for (int i = 0; i < axis_.unknowns(); ++i) masses[i] = columns[square_.offset({axis_.unknowns() / 2, i})];
  return masses;
}

const LineFlows::Flow* LineFlows::find(double variance) const {
  const auto found = std::ranges::find_if(
      kept_, [&](const Flow& flow) { return std::abs(flow.variance - variance) < 1e-12 * variance; });
  return found == kept_.end() ? nullptr : &*found;
}

const LineFlows::Flow& LineFlows::kept(double variance) {
  if (const Flow* known = find(variance)) return *known;
  kept_.push_front(flow_over(variance));
  if (kept_.size() > most_kept) kept_.pop_back();
  return kept_.front();
}

// Equal steps repeat one matrix, so squaring it doubles their number.
LineFlows::Flow LineFlows::flow_over(double variance) const {
  const auto flow_of = [&](double over, Field columns) {
    AxisMap map(square_, columns, negligible_);
    return Flow{over, std::move(columns), std::move(map)};
  };
  const double longest = longest_step * std::pow(stage_.grid.mesh_width(), 2);
  double start = variance;
  while (start > longest && find(start / 2) == nullptr) start /= 2;
  Flow flow = flow_of(start, start > longest ? squared(*find(start / 2)) : one_step(start));
  while (flow.variance < variance) flow = flow_of(2 * flow.variance, squared(flow));
  return flow;
}

Field LineFlows::squared(const Flow& flow) const {
  Field product(square_.doubles());
  flow.map.apply(square_, 0, flow.columns, product, stage_.threads);
  return product;
}

// One step of Crank-Nicolson, from the unit matrix to 2 v - u. Heat flows from column to column, which
// marches the rows, and so takes the transposed equation. Along the columns nothing may flow.
Field LineFlows::one_step(double variance) const {
  const double identity = 2 / variance;
  multigrid::Axis idle = multigrid::uniform_axis(axis_.cells(), 2);
  idle.coefficient = 1e-30;
  multigrid::Hierarchy hierarchy({idle, axis_}, identity,
                                 {.coarsening = {.smoother_suffices = 0},
                                  .omega = 1,
                                  .transposed = !transposed_,
                                  .threads = stage_.threads});
  multigrid::Level& level = hierarchy.finest();
  for (int i = 0; i < axis_.unknowns(); ++i) level.rhs[square_.offset({i, i})] = identity;
  for (int cycle = 0; cycle < most_cycles; ++cycle) {
    if (hierarchy.cycle() < 1e-12 * identity * axis_.unknowns()) break;
  }
  Field columns = std::move(level.u);
  for (std::ptrdiff_t at = 0; at < columns.size(); ++at) columns[at] *= 2;
  for (int i = 0; i < axis_.unknowns(); ++i) columns[square_.offset({i, i})] -= 1;
  return columns;
}

}  // namespace wicker::pde
