#include "pricing/engine/run.hpp"

#include <cstdlib>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "pde/fitted.hpp"
#include "pricing/model/prior.hpp"

namespace wicker::pricing {
namespace {

// The GNU allocator hands memory back to the system after every grid, and the page faults that bring it back
// take a fifth of the time. It keeps up to twice the largest block that it has seen freed, if that is below
// 32 MiB. This block is never written, so it costs no memory.
void keep_freed_memory() {
  void* volatile block = std::malloc(std::size_t{31} << 20);
  std::free(block);
}

}  // namespace

Run::Run(const Options& options) : options_(options) {
  static std::once_flag once;
  std::call_once(once, keep_freed_memory);
}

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

Ending Run::ending_of(pde::Ending ending) const {
  if (cancelled_) return Ending::cancelled;
  if (ending == pde::Ending::interrupted) return Ending::time_limit;
  return ending == pde::Ending::out_of_memory ? Ending::memory_limit : Ending::finest_grid;
}

std::string Run::reason_for(Ending ending) const {
  if (ending == Ending::cancelled) return "the run was cancelled";
  if (ending == Ending::time_limit)
    return fmt::format("the limit of {} seconds stopped it", options_.max_seconds);
  if (ending == Ending::memory_limit) return "a finer grid would pass the limit on memory";
  return options_.grid.empty() ? "finer grids would not pay" : "the grid is fixed";
}

pde::CombinationRequest Run::request_for(const GridSolver& solver, double tolerance, pde::Executor executor) {
  const Model& model = solver.model();
  pde::Prior prior = prior_of(model);
  if (prior.variance_share) prior.preview = std::bind_front(&GridSolver::preview, &solver);
  return {.tolerance = tolerance,
          .group_ends = {},
          .targets = {},
          .scale = model.scale + (model.trade.digital ? 0 : std::abs(model.trade.strike)),
          .unseen_error = pde::fitted::unseen_share * model.problem.accuracy * model.scale +
                          model.start_error + solver.wall_error(),
          .prior = std::move(prior),
          .executor = std::move(executor),
          .keep_going = [this] { return keep_going(); },
          .max_bytes = static_cast<double>(options_.max_memory),
          .seconds_left = [this] { return options_.max_seconds - seconds(); }};
}

// Where an error that no grid removes takes all of the target, the grids aim at a quarter of that error.
pde::Combined Run::combine(const GridSolver& solver, double tolerance, const pde::Executor& executor,
                           double max_cost) {
  pde::CombinationRequest request = request_for(solver, tolerance, executor);
  request.group_ends = solver.outputs().group_ends();
  request.targets = [&](std::span<const double> values) {
    pde::PerGroup targets = solver.outputs().targets(values, tolerance);
    targets[0] = std::max(targets[0], 1.25 * request.unseen_error);
    return targets;
  };
  request.max_cost = max_cost;
  if (!std::exchange(has_combined_, true)) {
    request.on_progress = [&](const pde::Combined& state) {
      progress_ = {solver.model().price(state.values[0]), state.errors[0], state.targets[0], 0,
                   state.grid_count};
    };
  }
  pde::Combined combined = pde::combine(solver.regularity(), request);
  memory_was_short_ = memory_was_short_ || combined.memory_was_short;
  return combined;
}

pde::Combined Run::count(const GridSolver& solver, double error) {
  const Model& model = solver.model();
  pde::CombinationRequest request = request_for(solver, error, solver.tally_executor(options_));
  request.group_ends = {1, 1 + static_cast<std::size_t>(model.problem.timeline.tallies)};
  request.targets = [&](std::span<const double> /*values*/) {
    return pde::PerGroup{error * model.scale, error};
  };
  request.is_rough = error >= 1e-3;
  pde::Regularity regularity = pde::regularity_of(model.problem, true);
  if (request.is_rough) regularity.resolving_cells /= 1.5;
  pde::Combined combined = pde::combine(regularity, request);
  memory_was_short_ = memory_was_short_ || combined.memory_was_short;
  return combined;
}

}  // namespace wicker::pricing
