#include "pde/events/obstacle.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "pde/fitted.hpp"
#include "pde/march/stepper.hpp"

namespace wicker::pde {
namespace {

/// Beside pins, a straight line of the fourth-order stencil vanishes this many cells before the last one.
constexpr double long_stencil_offset = 1 / (6 + 4 * std::numbers::sqrt3);

double stencil_offset(const Problem& problem) { return problem.order == 4 ? long_stencil_offset : 0; }

}  // namespace

ObstacleAction::ObstacleAction(Stage& stage, Stepper& stepper)
    : stage_(stage), stepper_(stepper), obstacle_(stage.problem.timeline.obstacle.value()) {}

std::span<const Tie> ObstacleAction::pose(const TimeStep& step) {
  stage_.look(*step.period, {step.to});
  const double unit = stage_.observable.unit();
  const Affine& alternative = obstacle_.alternative;
  stage_.read({.slope = unit * alternative.slope, .constant = unit * alternative.cash},
              stepper_.level().field);
  if (stage_.problem.has_bounding_ridges()) ties_ = find_ties(stage_, stepper_.level().field);
  return ties_;
}

inline bool ObstacleAction::binds(std::ptrdiff_t at) const {
  const multigrid::Level& level = stepper_.level();
  return level.u[at] <= level.field[at] && !(walled_ && std::isinf(level.stiffness[at]));
}

// The excess over the obstacle is a parabola that vanishes at the stencil's offset z from the bound node 0,
// and whose vertex b is the true boundary: e(n) = c (n - z) (n + z - 2 b).
double ObstacleAction::cells_to_boundary(std::ptrdiff_t first, std::ptrdiff_t second) const {
  const multigrid::Level& level = stepper_.level();
  const double z = stencil_offset(stage_.problem);
  const double near = (level.u[first] - level.field[first]) / (1 - z);
  const double far = (level.u[second] - level.field[second]) / (2 - z);
  const double vertex = far > near ? (1 + z - near / (far - near)) / 2 : z;
  return 1 - std::clamp(vertex, z - 0.6, z + 0.5);
}

std::optional<ObstacleAction::Crossing> ObstacleAction::nearest_crossing(int axis, double theta) const {
  const Grid& grid = stage_.grid;
  const multigrid::Level& level = stepper_.level();
  const multigrid::Layout& layout = grid.layout;
  const int middle = grid.origin[axis];
  const auto place = [&](int i) { return axis == 0 ? layout.slot(i) : i * layout.strides[axis]; };
  const auto at = [&, start = layout.offset(grid.origin) - place(middle)](int i) { return start + place(i); };
  const bool bound_at_origin = binds(at(middle));
  for (int distance = 1; distance + 1 < middle; ++distance) {
    for (const int side : {-1, 1}) {
      if (binds(at(middle + side * distance)) == bound_at_origin) continue;
      const int towards_free = bound_at_origin ? side : -side;
      const int free = middle + side * (bound_at_origin ? distance : distance - 1);
      const auto excess = [&](int i) { return level.u[at(i)] - level.field[at(i)]; };
      const std::span<const double> x = grid.axes[axis].positions();
      const double stride = x[free - towards_free] - x[free];
      const double cells = cells_to_boundary(at(free), at(free + towards_free));
      return Crossing{
          x[free] + stride * cells, cells, std::abs(stride),
          std::max(std::abs(excess(free + towards_free) - 2 * excess(free)), excess(free)) / theta};
    }
  }
  return std::nullopt;
}

// A boundary on nodes lowers the value by up to an eighth of the second difference, times the chance of
// meeting it. Where it moves across the nodes that averages to a part, but not where the obstacle has left a
// kink, as after a spike of a curve. Along several kinked axes it runs obliquely, and the errors are steady.
void ObstacleAction::measure_noise(const TimeStep& step) {
  const std::optional<Crossing> crossing = nearest_crossing(0, step.theta);
  if (!crossing) return;
  const Problem& problem = stage_.problem;
  const double unit = problem.variance_at(0, step.period->zoom_time);
  const double variance = problem.variance_at(0, step.from) / unit;
  const double nearness = std::exp(-crossing->position * crossing->position / (2 * variance));
  const double noise =
      crossing->second_difference * nearness * step.length() / std::sqrt(step.period->zoom_time);
  steady_noise_ += noise;
  coherent_noise_ += std::polar(noise, 2 * std::numbers::pi * crossing->phase);
  const double spread = (problem.variance_at(0, last_kink_) - problem.variance_at(0, step.to)) / unit;
  if (spread < std::pow(fitted::cells_to_forget_kink * crossing->cell, 2)) return;
  const double chance = nearness * crossing->cell / std::sqrt(2 * std::numbers::pi * variance);
  sudden_noise_ = std::max(sudden_noise_, crossing->second_difference * std::min(chance, 1.0) / 8);
}

// Close to the origin, the boundary has no time to move across the nodes before it is met.
void ObstacleAction::measure_origin(const TimeStep& step) {
  const Grid& grid = stage_.grid;
  const bool is_bound = binds(grid.layout.offset(grid.origin));
  double nearest = 2;
  for (int k = 0; k < grid.kinked_axes; ++k) {
    const std::optional<Crossing> crossing = nearest_crossing(k, step.theta);
    if (!crossing) continue;
    nearest = std::min(nearest, std::abs(crossing->position));
    if (step.to > 0) continue;
    const double reach = grid.kinked_axes == 1 && !is_bound ? fitted::still_boundary_reach : 0;
    const double nearness = std::exp(-std::pow(crossing->position / (reach + 1.5 * crossing->cell), 2));
    sudden_noise_ = std::max(sudden_noise_, crossing->second_difference * nearness / 8);
  }
  if (step.to == 0 && is_bound && nearest > 3 * grid.mesh_width())
    coherent_noise_ = steady_noise_ = sudden_noise_ = 0;
  distance_ =
      (is_bound ? -nearest : nearest) * std::sqrt(stage_.problem.variance_at(0, step.period->zoom_time));
}

// The derivative of u less the obstacle vanishes at the true boundary, so that is where the adjoint must
// absorb.
void ObstacleAction::record_springs(ObstacleRecord& record) const {
  const multigrid::Layout& layout = stage_.grid.layout;
  const multigrid::Stencil& stencil = stepper_.level().stencil;
  const double z = stencil_offset(stage_.problem);
  for (std::ptrdiff_t line = 0; line < layout.doubles(); line += layout.line_length()) {
    const auto at = [&](int i) { return line + layout.slot(i); };
    for (int i = 2; i + 3 < layout.sizes[0]; ++i) {
      const bool bound_here = record.binds[at(i)];
      if (bound_here == record.binds[at(i + 1)]) continue;
      const int free = bound_here ? i + 1 : i;
      const int next = bound_here ? i + 2 : i - 1;
      if (record.binds[at(next)]) continue;
      const double coupling = stencil.band(0, layout.slot(free)) / (stage_.problem.order == 4 ? 2.3 : 2);
      record.springs.push_back(
          {at(free), coupling * (1 / cells_to_boundary(at(free), at(next)) - 1 / (1 - z))});
    }
  }
}

void ObstacleAction::inspect(const TimeStep& step, bool walled, ObstacleRecord* record) {
  walled_ = walled;
  const bool one_axis = stage_.grid.kinked_axes == 1;
  if (step.period->start == Period::Start::kinked) last_kink_ = step.period->from;
  if (one_axis) measure_noise(step);
  if (step.to == obstacle_.start) measure_origin(step);
  if (record == nullptr) return;
  const multigrid::Level& level = stepper_.level();
  record->binds.resize(level.u.size());
  for (std::ptrdiff_t at = 0; at < level.u.size(); ++at) {
    if (binds(at)) record->binds[at] = true;
  }
  if (one_axis) record_springs(*record);
}

FreeBoundary ObstacleAction::boundary() const {
  const double lasting = fitted::moving_boundary_noise * steady_noise_ +
                         fitted::resting_boundary_noise * std::abs(coherent_noise_);
  return {std::max(lasting, sudden_noise_), distance_};
}

void ObstacleAction::stiffen(const ObstacleRecord& record) {
  Field& stiffness = stepper_.level().stiffness;
  for (const Spring& spring : record.springs) stiffness[spring.at] += spring.stiffness;
  for (std::ptrdiff_t at = 0; at < stiffness.size(); ++at) {
    if (record.binds[at]) stiffness[at] = INFINITY;
  }
}

// The bound on v is (1 - theta) u + theta g. So a share theta of what is absorbed is paid, and the rest stays
// on its node, which taking the rate out of the right-hand side brings about.
void ObstacleAction::release(const TimeStep& step, const ObstacleRecord& record, const Field& absorbed,
                             Findings& findings) {
  multigrid::Level& level = stepper_.level();
  Field rate = stage_.take();
  for (std::ptrdiff_t at = 0; at < rate.size(); ++at) rate[at] = record.binds[at] ? absorbed[at] : 0;
  for (const Spring& spring : record.springs) rate[spring.at] += spring.stiffness * level.u[spring.at];
  stage_.add(level.rhs, -1, rate);
  const Affine& alternative = obstacle_.alternative;
  const double mass = stage_.dot(rate, stage_.ones()) / step.identity();
  findings.count(alternative, mass);
  if (findings.sensitivity != nullptr) {
    stage_.look(*step.period, {step.to});
    const double unit = stage_.observable.unit();
    const double paid =
        findings.sensitivity->add(all_sheets, unit * alternative.slope / step.identity(), rate);
    findings.sensitivity->add_unit(paid + unit * alternative.cash * mass);
  }
  stage_.give_back(std::move(rate));
}

}  // namespace wicker::pde
