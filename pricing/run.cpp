#include "pricing/run.hpp"

#include <utility>

#include "pricing/deterministic.hpp"
#include "pricing/model/prior.hpp"

namespace wicker::pricing {

double Run::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

// The next poll is likely as far off as the last one, and must still be in time.
bool Run::keep_going() {
  constexpr double report_interval = 0.02;
  const double now = seconds();
  late_ = late_ || now + (now - std::exchange(last_poll_, now)) > options_.max_seconds;
  if (options_.progress && !cancelled_ && now - last_report_ >= report_interval) {
    last_report_ = progress_.seconds = now;
    cancelled_ = !options_.progress(progress_);
  }
  return !cancelled_ && !late_;
}

pde::Combined Run::combine(const GridSolver& solver, double tolerance, const pde::Executor& executor,
                           double max_cost) {
  const Model& model = solver.model();
  const Outputs& outputs = solver.outputs();
  if (model.axes() == 0) {
    pde::Combined exact{
        .values = deterministic_outputs(model, outputs), .grids = {}, .ending = pde::Ending::converged};
    exact.errors[0] = 1e-14 * std::max(model.scale(), exact.values[0]);
    exact.targets = outputs.targets({exact.values[0]}, tolerance);
    return exact;
  }
  pde::CombinationRequest request{
      .tolerance = tolerance,
      .group_ends = outputs.group_ends(),
      .targets = [&](const pde::PerGroup& sizes) { return outputs.targets(sizes, tolerance); },
      .scale = model.scale() + std::abs(model.trade.strike),
      .prior = prior_of(model),
      .executor = executor,
      .keep_going = [this] { return keep_going(); },
      .max_bytes = static_cast<double>(options_.max_memory),
      .has_adjoint = outputs.wanted().any(),
      .max_cost = max_cost,
      .seconds_left = [this] { return options_.max_seconds - seconds(); }};
  if (!std::exchange(has_combined_, true)) {
    request.on_progress = [this](const pde::Combined& state) {
      progress_ = {state.values[0], state.errors[0], state.targets[0], 0, state.grid_count};
    };
  }
  pde::Combined combined = pde::combine(model.problem, request);
  memory_was_short_ = memory_was_short_ || combined.memory_was_short;
  return combined;
}

pde::Combined Run::reprice(const GridSolver& solver, double tolerance) {
  return combine(solver, tolerance, solver.executor(options_));
}

}  // namespace wicker::pricing
