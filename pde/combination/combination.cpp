#include "pde/combination/combination.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "pde/march/march.hpp"

namespace wicker::pde {
namespace {

/// Of the value's target: the share that the multigrid may use up.
constexpr double iteration_share = 0.1;

/// The errors of some candidates together. Those of the value add up, as its estimate is meant as a bound;
/// those of other groups fall on different entries, and add in quadrature.
class ErrorSum {
 public:
  void add(const Candidate& candidate) {
    sums_[0] += candidate.bias[0];
    for (std::size_t g = 1; g < max_groups; ++g) sums_[g] += candidate.bias[g] * candidate.bias[g];
    noise_ += candidate.noise * candidate.noise;
  }

  [[nodiscard]] double operator[](std::size_t group) const {
    return group == 0 ? sums_[0] + 2 * std::sqrt(noise_) : std::sqrt(sums_[group]);
  }

 private:
  PerGroup sums_{};
  double noise_ = 0;
};

class Refinement {
 public:
  Refinement(const Problem& problem, const CombinationRequest& request, double tightening)
      : problem_(problem),
        request_(request),
        tightening_(tightening),
        groups_(request.group_ends.size()),
        ladders_(plan_ladders(problem, request.tolerance)),
        surpluses_(ladders_),
        estimator_(problem, ladders_, request.prior, groups_) {}

  Combined run() {
    result_.errors.fill(INFINITY);
    if (scout() && solve(opening_batch())) refine();
    for (const auto& [index, grid] : surpluses_.grids()) {
      result_.grids.push_back({grid.task, grid.outcome, grid.coefficient});
      result_.grids.back().outcome.values.resize(1);
    }
    return std::move(result_);
  }

  /// Whether the multigrid's errors, which a long combination multiplies, keep the estimate from its target.
  [[nodiscard]] bool needs_tighter_iteration() const { return needs_tighter_iteration_; }

 private:
  [[nodiscard]] PerGroup sizes_of(std::span<const double> values) const {
    PerGroup sizes{};
    for (std::size_t g = 0, n = 0; g < groups_; ++g) {
      for (; n < request_.group_ends[g]; ++n) sizes[g] = std::max(sizes[g], std::abs(values[n]));
    }
    return sizes;
  }

  [[nodiscard]] GridTask task_at(const GridIndex& index) const {
    GridTask task = task_of(problem_, ladders_, index, ladders_.all[0].rungs[index[0]]);
    // A grid's coefficient grows with the number of grids above it.
    const auto smooth = static_cast<double>(std::ssize(problem_.axes) - problem_.kinked_axes());
    const double weight = 1 + (index[0] > 0 ? smooth : smooth * smooth) / 2;
    task.iteration_tolerance = iteration_share * result_.targets[0] / (weight * tightening_);
    return task;
  }

  [[nodiscard]] bool fits(const GridTask& task) const {
    return march_bytes(problem_, task, request_.has_adjoint) <= request_.max_bytes;
  }

  static bool is_sound(const std::optional<GridOutcome>& outcome) {
    return outcome && std::isfinite(outcome->iteration_error) &&
           std::ranges::all_of(outcome->values, [](double value) { return std::isfinite(value); });
  }

  // The coarsest grid sets the first target. It runs to its end whatever the time, so that there is a price.
  bool scout() {
    GridTask task = task_of(problem_, ladders_, GridIndex(ladders_.all.size(), 0), ladders_.scouts[0]);
    task.iteration_tolerance = request_.targets({})[0];
    result_.ending = Ending::out_of_memory;
    if (!fits(task)) return false;
    const std::optional<GridOutcome> outcome = request_.executor({&task, 1}, [] { return true; }).front();
    result_.ending = Ending::exhausted;
    if (!outcome || !is_sound(outcome)) return false;
    result_.values = outcome->values;
    result_.targets = request_.targets(sizes_of(result_.values));
    return true;
  }

  /// The first grid, and one rung up every ladder: without those nothing is known of it.
  [[nodiscard]] std::set<GridIndex> opening_batch() const {
    const GridIndex first(ladders_.all.size(), 0);
    std::set<GridIndex> batch{first};
    for (std::size_t j = 0; j < first.size(); ++j) batch.insert(moved(first, j, 1));
    return batch;
  }

  // Lexicographic order puts every grid after those below it. Returns whether refinement can go on.
  bool solve(const std::set<GridIndex>& batch) {
    std::vector<GridTask> tasks;
    for (const GridIndex& index : batch) tasks.push_back(task_at(index));
    std::vector<std::size_t> order;
    for (std::size_t n = 0; n < tasks.size(); ++n) {
      if (fits(tasks[n])) order.push_back(n);
    }
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t n) { return tasks[n].cost(); });
    std::vector<GridTask> sorted;
    for (const std::size_t n : order) sorted.push_back(tasks[n]);

    // The opening grids of a small trade are always finished, since a price needs an estimate.
    const double cost = std::accumulate(sorted.begin(), sorted.end(), 0.0,
                                        [](double sum, const GridTask& task) { return sum + task.cost(); });
    const bool insist = surpluses_.grids().empty() && cost < 2e6;
    const double before = seconds_left();
    auto solved = request_.executor(sorted, insist ? KeepGoing([] { return true; }) : request_.keep_going);
    seconds_per_cost_ = cost > 1e6 && request_.seconds_left ? (before - seconds_left()) / cost : 0;
    cost_ += cost;
    std::vector<std::optional<GridOutcome>> outcomes(tasks.size());
    for (std::size_t n = 0; n < order.size(); ++n) outcomes[order[n]] = std::move(solved[n]);

    result_.ending = Ending::converged;
    std::size_t n = 0;
    for (const GridIndex& index : batch) {
      std::optional<GridOutcome>& outcome = outcomes[n];
      GridTask& task = tasks[n++];
      if (!outcome) {
        result_.ending = fits(task) ? Ending::interrupted : Ending::out_of_memory;
      } else if (!is_sound(outcome)) {
        unsound_.insert(index);
      } else if (surpluses_.admits(index)) {
        add(index, std::move(task), std::move(*outcome));
      }
    }
    if (surpluses_.grids().size() < ladders_.all.size() + 1) {
      if (result_.ending == Ending::converged) result_.ending = Ending::exhausted;
      return false;
    }
    estimate();
    return result_.ending == Ending::converged;
  }

  void add(const GridIndex& index, GridTask task, GridOutcome outcome) {
    if (surpluses_.grids().empty()) {
      for (std::size_t n = 0; n < result_.values.size(); ++n) result_.values[n] -= outcome.values[n];
      estimator_.add_scout(sizes_of(result_.values));
    }
    const double unresolved = outcome.unresolved;
    const auto sz = sizes_of(surpluses_.add(index, task, outcome));
    estimator_.add(index, sz, unresolved);
    result_.values = surpluses_.sum();
  }

  void estimate() {
    candidates_ = estimator_.candidates();
    ErrorSum sum;
    for (const Candidate& candidate : candidates_) sum.add(candidate);
    floor_ = 0;
    for (const auto& [index, grid] : surpluses_.grids()) {
      floor_ += std::abs(grid.coefficient) * (grid.outcome.iteration_error + 1e-14 * request_.scale);
    }
    for (std::size_t g = 0; g < groups_; ++g) result_.errors[g] = sum[g] + (g == 0 ? floor_ : 0);
    result_.targets = request_.targets(sizes_of(result_.values));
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
      needs_tighter_iteration_ = !meets(0) && floor_ > 0.7 * result_.targets[0] && tightening_ < 1e3;
      if (needs_tighter_iteration_) return;
      result_.ending = Ending::interrupted;
      if (!request_.keep_going()) return;
      // The other groups get a bounded multiple of the work that the value took.
      const double limit = meets(0) ? std::max(16 * cost_of_value, 5e7) : INFINITY;
      const std::set<GridIndex> batch = choose(std::min(limit, request_.max_cost) - cost_);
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

  /// What keeps a candidate from being solved, or `converged` if nothing does.
  [[nodiscard]] Ending obstacle_to(const GridIndex& index, double work_left, double& cost) const {
    int axes = problem_.kinked_axes();
    for (std::size_t j = 0; j < index.size(); ++j) {
      if (index[j] >= ladders_.all[j].rungs.size()) return Ending::exhausted;
      axes += index[j] > 0 && ladders_.all[j].kind == Ladder::Kind::smooth ? 1 : 0;
    }
    if (axes > multigrid::max_axes) return Ending::exhausted;
    std::set<GridIndex> batch;
    cost = include(index, batch);
    if (std::isinf(cost)) return Ending::exhausted;
    if (cost > work_left) return Ending::out_of_work;
    if (cost * seconds_per_cost_ > 1.2 * seconds_left()) return Ending::interrupted;
    return fits(task_at(index)) ? Ending::converged : Ending::out_of_memory;
  }

  // Leaves out the candidates that cost most for their error, as far as the targets allow, and takes the
  // rest.
  std::set<GridIndex> choose(double work_left) {
    struct Option {
      const Candidate* candidate;
      double gain;  ///< Error, in targets, per cost.
    };
    std::vector<Option> options;
    ErrorSum left_out;
    double worst_blocked = 0;
    result_.ending = Ending::exhausted;
    for (const Candidate& candidate : candidates_) {
      double error = (candidate.bias[0] + candidate.noise) / result_.targets[0];
      for (std::size_t g = 1; g < groups_; ++g)
        error = std::max(error, candidate.bias[g] / result_.targets[g]);
      double cost = 0;
      const bool negligible = error * static_cast<double>(candidates_.size()) < 0.02;
      const Ending obstacle = negligible ? Ending::exhausted : obstacle_to(candidate.index, work_left, cost);
      if (obstacle == Ending::converged) {
        options.push_back({&candidate, error / cost});
        continue;
      }
      left_out.add(candidate);
      if (error > worst_blocked) result_.ending = obstacle;
      worst_blocked = std::max(worst_blocked, error);
    }

    // Where a target is out of reach, the rest is refined only until it is small beside what cannot be.
    PerGroup allowed{};
    for (std::size_t g = 0; g < groups_; ++g) {
      const double room = result_.targets[g] - (g == 0 ? floor_ : 0);
      const bool met = result_.errors[g] <= result_.targets[g];
      allowed[g] =
          met ? room : (left_out[g] < room ? std::lerp(left_out[g], room, 0.75) : 1.25 * left_out[g]);
    }
    std::ranges::stable_sort(options, {}, &Option::gain);
    std::vector<const Candidate*> wanted;
    for (const Option& option : options) {
      ErrorSum with = left_out;
      with.add(*option.candidate);
      bool affordable = true;
      for (std::size_t g = 0; g < groups_; ++g) affordable = affordable && with[g] <= allowed[g];
      if (affordable) {
        left_out = with;
      } else {
        wanted.push_back(option.candidate);
      }
    }

    // A batch stays near the work done so far, so that what it teaches can steer the next one.
    std::set<GridIndex> batch;
    double cost = 0;
    for (auto next = wanted.rbegin(); next != wanted.rend() && cost < std::min(cost_, work_left); ++next) {
      cost += include((*next)->index, batch);
    }
    return batch;
  }

  const Problem& problem_;
  const CombinationRequest& request_;
  double tightening_;
  std::size_t groups_;
  Ladders ladders_;
  Surpluses surpluses_;
  Estimator estimator_;
  std::vector<Candidate> candidates_;
  std::set<GridIndex> unsound_;  ///< Grids that overflowed or diverged.
  Combined result_;
  double floor_ = 0;  ///< The error of iteration and round-off.
  double cost_ = 0;
  double seconds_per_cost_ = 0;
  bool needs_tighter_iteration_ = false;
};

}  // namespace

Combined combine(const Problem& problem, const CombinationRequest& request) {
  Combined best;
  for (double tightening = 1;; tightening *= 50) {
    Refinement refinement(problem, request, tightening);
    Combined result = refinement.run();
    const Ending ending = result.ending;
    if (best.values.empty() || result.errors[0] <= best.errors[0]) best = std::move(result);
    best.ending = ending;
    if (!refinement.needs_tighter_iteration()) return best;
  }
}

}  // namespace wicker::pde
