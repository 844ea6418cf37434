#include "pde/combination/restarts.hpp"

#include <algorithm>
#include <utility>

namespace wicker::pde {
namespace {

// With several kinked axes, grids that are fine in both space and time are the costliest. If the four
// opening grids call for them, it is cheaper to start again with more steps.
bool lacks_steps(const Restarts::State& state) {
  const auto mixed = std::ranges::find(state.candidates, GridIndex{2, 1}, &Candidate::index);
  return state.result.grid_count == 4 && mixed != state.candidates.end() &&
         mixed->bias[0] > state.result.targets[0];
}

}  // namespace

Restarts::Restarts(const Directions& directions, Effort effort, double max_bytes)
    : directions_(directions),
      effort_(std::move(effort)),
      max_bytes_(max_bytes),
      envelope_(directions.first_index()) {}

void Restarts::note_large_surplus(const GridIndex& index) {
  for (std::size_t j = 0; j < index.size(); ++j) {
    if (directions_.is_smooth(j)) envelope_[j] = std::max(envelope_[j], index[j]);
  }
}

// When more work no longer lowers an estimate that is made of small parts, the surpluses are measuring the
// errors of the first grid, which they all share.
bool Restarts::has_stalled(const State& state) const {
  const auto is_small = [&](const Candidate& candidate) {
    return candidate.bias[0] < state.result.targets[0] / 2;
  };
  return state.cost > 3 * cost_at_mark_ && state.result.errors[0] > mark_ && state.result.grid_count > 30 &&
         std::ranges::all_of(state.candidates, is_small);
}

// Where the smooth axes interact strongly, thousands of mixed surpluses cancel each other. Once they have
// cost nearly as much, it is better to start again from the full grid that holds them all, and refine each
// axis of that.
bool Restarts::is_too_sparse(const State& state) const {
  const Regularity& regularity = directions_.regularity();
  if (regularity.time != Regularity::Time::needs_no_steps || !effort_.smooth_cells.empty()) return false;
  if (state.result.errors[0] <= 2 * state.result.targets[0] || state.result.grid_count <= 100) return false;
  if (!directions_.contains(envelope_) || directions_.has_differenced_axis(envelope_)) return false;
  const GridTask full = directions_.task(envelope_);
  return 4 * regularity.bytes(full) < max_bytes_ &&
         state.cost > (has_stalled(state) ? 0.02 : 0.3) * regularity.axes * full.cost();
}

std::optional<Effort> Restarts::greater_effort(const State& state) {
  if (state.result.errors[0] < 0.8 * mark_) {
    mark_ = state.result.errors[0];
    cost_at_mark_ = state.cost;
  }
  const Regularity& regularity = directions_.regularity();
  const int first_cells = directions_[0].levels[0].size;
  Effort next = effort_;
  if (state.floor > 0.7 * state.result.targets[0] && effort_.tightening < 1e3) {
    next.tightening *= 50;
  } else if (regularity.kinked_axes > 1 && lacks_steps(state) && effort_.step_factor < 4) {
    next.step_factor *= 2;
  } else if (is_too_sparse(state)) {
    const std::vector<int> cells = directions_.task(envelope_).cells;
    next.smooth_cells.assign(cells.begin() + regularity.kinked_axes, cells.end());
  } else if (regularity.kinked_axes == 1 && has_stalled(state) && first_cells < 1024) {
    next.least_cells = 2 * first_cells;
    if (regularity.time == Regularity::Time::extrapolates) next.step_factor *= 4;
  } else {
    return std::nullopt;
  }
  return next;
}

}  // namespace wicker::pde
