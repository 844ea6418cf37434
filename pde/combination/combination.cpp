#include "pde/combination/combination.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "pde/combination/restarts.hpp"
#include "pde/combination/selection.hpp"
#include "pde/combination/surpluses.hpp"

namespace wicker::pde {
namespace {

constexpr int most_first_step_factor = 16;

class Refinement {
 public:
  Refinement(const Regularity& regularity, const CombinationRequest& request, const Effort& effort,
             const Scouting& scouting, const SolvedGrid& first)
      : regularity_(regularity),
        request_(request),
        effort_(effort),
        groups_(request.group_ends.size()),
        directions_(regularity, first.task, scouting.needs),
        surpluses_(directions_),
        estimator_(directions_, request.prior, groups_,
                   {scouting.foresight.scouted, scouting.foresight.time_constant, scouting.foresight.aliasing,
                    preview_smooth_axes(regularity, directions_, request.prior, scouting.targets[0])}),
        restarts_(directions_, effort, request.max_bytes),
        scouted_(scouting.count),
        cost_(scouting.cost) {
    result_.errors.fill(INFINITY);
    result_.targets = scouting.targets;
    result_.memory_was_short = scouting.stopped == Ending::out_of_memory;
    add(directions_.first_index(), first.task, first.outcome);
  }

  Combined run() {
    if (solve(opening_batch())) refine();
    for (const auto& [index, grid] : surpluses_.grids()) {
      result_.grids.push_back({grid.task, grid.outcome, grid.coefficient});
      result_.grids.back().outcome.values.resize(1);
    }
    return std::move(result_);
  }

  /// Set when an opening grid diverged, or when errors that every grid has, and that a long combination
  /// multiplies, keep the estimate from its target.
  [[nodiscard]] const std::optional<Effort>& next_attempt() const { return next_attempt_; }

 private:
  [[nodiscard]] GridTask task_at(const GridIndex& index) const {
    GridTask task = directions_.task(index);
    task.iteration_tolerance =
        iteration_tolerance(regularity_, result_.targets[0], index[0] == 0) / effort_.tightening;
    // With several kinked axes, the grids with more steps are the coarser ones, and cheap to solve well.
    if (regularity_.kinked_axes > 1 && index.size() > 1 && index[1] > 0) task.iteration_tolerance /= 3;
    // Grids that only the other outputs need must not spoil the value.
    if (result_.errors[0] <= result_.targets[0]) task.iteration_tolerance /= 10;
    // Many grids share the multigrid's part of the target.
    task.iteration_tolerance /= std::max(
        1.0, static_cast<double>(surpluses_.grids().size()) / (3.0 * static_cast<double>(index.size())));
    return task;
  }

  bool fits(const GridTask& task) {
    const bool enough = regularity_.bytes(task) <= request_.max_bytes;
    result_.memory_was_short = result_.memory_was_short || !enough;
    return enough;
  }

  /// One level up in every direction that has not been scouted, but for the smooth axes whose prior is
  /// negligible. The other outputs have no prior.
  [[nodiscard]] std::set<GridIndex> opening_batch() {
    constexpr int always_opened = 24;
    std::set<GridIndex> batch;
    if (request_.is_rough && regularity_.kinked_axes > 1) return batch;
    const bool has_prior =
        request_.prior.variance_share && groups_ == 1 && regularity_.time == Regularity::Time::needs_no_steps;
    for (const Candidate& candidate : estimator_.candidates()) {
      const std::size_t j = candidate.index.find(1);
      const bool is_negligible = has_prior && directions_[j].axis >= always_opened &&
                                 candidate.bias[0] * regularity_.axes < 0.1 * result_.targets[0];
      if (directions_.is_smooth(j) ? !is_negligible : j > 0 || scouted_ < 3) batch.insert(candidate.index);
    }
    // On the coarse first grid of several kinked axes, the error of time stepping may be small by accident.
    if (regularity_.kinked_axes > 1 && directions_.size() > 1) batch.insert(GridIndex(2, 1));
    // Beside a wall it may be so on any grid, until a third level shows otherwise.
    if (regularity_.has_wall && regularity_.time == Regularity::Time::extrapolates)
      batch.insert(moved(directions_.first_index(), 1, 2));
    return batch;
  }

  // Lexicographic order puts every grid after those below it. Returns whether refinement can go on.
  bool solve(const std::set<GridIndex>& batch) {
    std::vector<GridTask> tasks;
    tasks.reserve(batch.size());
    for (const GridIndex& index : batch) tasks.push_back(task_at(index));
    std::vector<std::size_t> order;
    for (std::size_t n = 0; n < tasks.size(); ++n) {
      if (fits(tasks[n])) order.push_back(n);
    }
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t n) { return tasks[n].cost(); });
    std::vector<GridTask> sorted;
    sorted.reserve(order.size());
    for (const std::size_t n : order) sorted.push_back(tasks[n]);

    // The opening grids of a small trade are always finished, since a price needs an estimate.
    const double cost = std::accumulate(sorted.begin(), sorted.end(), 0.0,
                                        [](double sum, const GridTask& task) { return sum + task.cost(); });
    const bool opening = surpluses_.grids().size() == 1;
    const bool insist = opening && cost < always_finished;
    const double before = seconds_left();
    auto solved = request_.executor(sorted, insist ? KeepGoing([] { return true; }) : request_.keep_going);
    seconds_per_cost_ = cost > 1e6 && request_.seconds_left ? (before - seconds_left()) / cost : 0;
    cost_ += cost;
    std::vector<std::optional<GridOutcome>> outcomes(tasks.size());
    for (std::size_t n = 0; n < order.size(); ++n) outcomes[order[n]] = std::move(solved[n]);

    result_.ending = Ending::converged;
    std::size_t n = 0;
    for (const GridIndex& index : batch) {
      const std::optional<GridOutcome>& outcome = outcomes[n];
      const GridTask& task = tasks[n++];
      if (!outcome) {
        result_.ending = fits(task) ? Ending::interrupted : Ending::out_of_memory;
      } else if (!is_sound(task, *outcome, result_.targets[0])) {
        unsound_.insert(index);
      } else if (surpluses_.admits(index)) {
        add(index, task, *outcome);
      }
    }
    if (opening && surpluses_.grids().size() <= batch.size()) {
      if (result_.ending != Ending::converged) return false;
      result_.ending = Ending::exhausted;
      if (effort_.step_factor < most_first_step_factor) {
        next_attempt_ = effort_;
        next_attempt_->step_factor *= 2;
      }
      return false;
    }
    estimate();
    return result_.ending == Ending::converged;
  }

  void add(const GridIndex& index, const GridTask& task, const GridOutcome& outcome) {
    const std::vector<double> surplus = surpluses_.add(index, task, outcome);
    estimator_.add(index, group_sizes(surplus, request_.group_ends), surplus[0], task, outcome);
    result_.values = surpluses_.sum();
    if (std::abs(surplus[0]) > result_.targets[0] / 4) restarts_.note_large_surplus(index);
  }

  void estimate() {
    candidates_ = estimator_.candidates();
    ErrorSum sum;
    for (const Candidate& candidate : candidates_) sum.add(candidate);
    floor_ = 0;
    double largest = 0;
    for (const auto& [index, grid] : surpluses_.grids()) {
      floor_ += std::abs(grid.coefficient) * (grid.outcome.iteration_error + 1e-14 * request_.scale);
      if (grid.coefficient != 0) largest = std::max(largest, grid.outcome.iteration_error);
    }
    floor_ += fitted::iteration_margin * largest;
    for (std::size_t g = 0; g < groups_; ++g)
      result_.errors[g] = sum[g] + (g == 0 ? floor_ + request_.unseen_error : 0);
    result_.targets = request_.targets(result_.values);
    result_.grid_count = static_cast<int>(surpluses_.grids().size());
    if (request_.on_progress) request_.on_progress(result_);
  }

  void refine() {
    double cost_of_value = 0;
    while (true) {
      const auto meets = [&](std::size_t g) { return result_.errors[g] <= result_.targets[g]; };
      if (meets(0) && cost_of_value == 0) cost_of_value = cost_;
      bool done = true;
      for (std::size_t g = 0; g < groups_; ++g) done = done && meets(g);
      if (done) return;
      if (cost_of_value == 0) next_attempt_ = restarts_.greater_effort({result_, candidates_, floor_, cost_});
      if (next_attempt_) return;
      result_.ending = Ending::interrupted;
      if (!request_.keep_going()) return;
      // The other groups get a bounded share of further work. With many axes, any refinement takes many
      // grids.
      const double share = 100 / std::pow(std::max(regularity_.axes, 2), 2);
      const double limit = meets(0) ? cost_of_value + share * (cost_of_value + 5e5) : INFINITY;
      const std::set<GridIndex> batch = next_batch(std::min(limit, request_.max_cost) - cost_);
      if (batch.empty() || !solve(batch)) return;
    }
  }

  [[nodiscard]] double seconds_left() const {
    return request_.seconds_left ? request_.seconds_left() : INFINITY;
  }

  /// Adds a grid and those missing below it to a batch, and returns what they cost.
  double include(const GridIndex& index, std::set<GridIndex>& batch) const {
    if (surpluses_.grids().contains(index) || !batch.insert(index).second) return 0;
    double cost = unsound_.contains(index) ? INFINITY : task_at(index).cost();
    for (std::size_t j = 0; j < index.size(); ++j) {
      if (index[j] > 0) cost += include(moved(index, j, -1), batch);
    }
    return cost;
  }

  Offer offer(const GridIndex& index, double work_left) {
    if (!directions_.contains(index)) return {.hindrance = Ending::exhausted};
    std::set<GridIndex> batch;
    const double cost = include(index, batch);
    if (std::isinf(cost)) return {.hindrance = Ending::exhausted};
    if (cost > work_left) return {.hindrance = Ending::out_of_work};
    if (!fits(task_at(index))) return {.hindrance = Ending::out_of_memory};
    if (cost * seconds_per_cost_ > 1.2 * seconds_left()) return {.hindrance = Ending::interrupted};
    // Finite differences on a smooth axis bring errors of their own, and further grids to remove them.
    return {.cost = directions_.has_differenced_axis(index) ? 4 * cost : cost};
  }

  // A batch stays near the work done so far, so that what it teaches can steer the next one.
  std::set<GridIndex> next_batch(double work_left) {
    const Selection selection =
        select(candidates_, {result_.errors, result_.targets, floor_ + request_.unseen_error, groups_},
               [&](const GridIndex& index) { return offer(index, work_left); });
    result_.ending = selection.hindrance;
    std::set<GridIndex> batch;
    double cost = 0;
    for (const Candidate* candidate : selection.wanted) {
      if (cost < std::min(cost_, work_left)) cost += include(candidate->index, batch);
    }
    return batch;
  }

  const Regularity& regularity_;
  const CombinationRequest& request_;
  Effort effort_;
  std::size_t groups_;
  Directions directions_;
  Surpluses surpluses_;
  Estimator estimator_;
  Restarts restarts_;
  int scouted_;  ///< The number of grids that the scout solved.
  double cost_;
  std::vector<Candidate> candidates_;
  std::set<GridIndex> unsound_;  ///< Grids that overflowed or diverged.
  Combined result_;
  double floor_ = 0;  ///< The error of iteration and round-off.
  double seconds_per_cost_ = 0;
  std::optional<Effort> next_attempt_;
};

}  // namespace

PerGroup group_sizes(std::span<const double> values, std::span<const std::size_t> group_ends) {
  PerGroup sizes{};
  for (std::size_t g = 0, n = 0; g < group_ends.size() && !values.empty(); ++g) {
    for (; n < group_ends[g]; ++n) sizes[g] = std::max(sizes[g], std::abs(values[n]));
  }
  return sizes;
}

Combined combine(const Regularity& regularity, const CombinationRequest& request) {
  Combined best;
  for (Effort effort;;) {
    const Scouting scouting = scout(regularity, request, effort);
    // An iteration that diverges does better with shorter steps.
    if (scouting.stopped == Ending::exhausted && effort.step_factor < most_first_step_factor) {
      effort.step_factor *= 2;
      continue;
    }
    if (!scouting.last || std::isinf(scouting.foresight.scouted[0].error)) {
      if (best.values.empty() && scouting.last)
        best = {scouting.last->outcome.values,
                errors_of(scouting.foresight.scouted),
                scouting.targets,
                1,
                {*scouting.last}};
      best.ending = scouting.stopped.value_or(Ending::exhausted);
      best.memory_was_short = best.ending == Ending::out_of_memory;
      return best;
    }
    Refinement refinement(regularity, request, effort, scouting, *scouting.last);
    Combined result = refinement.run();
    const Ending ending = result.ending;
    if (best.values.empty() || result.errors[0] <= best.errors[0]) best = std::move(result);
    best.ending = ending;
    if (!refinement.next_attempt()) return best;
    effort = *refinement.next_attempt();
  }
}

}  // namespace wicker::pde
