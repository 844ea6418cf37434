#include "tools/mpi/cluster_workforce.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "tools/book/wire.hpp"
#include "tools/mpi/dispatcher.hpp"

namespace wicker::tools {
namespace {

using GridOutcomes = std::vector<std::optional<pde::GridOutcome>>;

/// Cuts grids, which come costliest first, into runs that shrink as the work runs out: few messages at the
/// start, and an even finish.
class GridRuns {
 public:
  GridRuns(std::span<const pde::GridTask> grids, std::size_t ranks) : grids_(grids), ranks_(ranks) {
    for (const pde::GridTask& grid : grids) cost_left_ += grid.cost();
  }

  /// Its ticket is the position of its first grid.
  std::optional<Task> next(int threads) {
    if (start_ == grids_.size()) return std::nullopt;
    const std::size_t first = start_;
    const double fair_cost = cost_left_ / static_cast<double>(2 * ranks_);
    const std::size_t fewest =
        std::clamp<std::size_t>((grids_.size() - first) / ranks_, 1, std::size_t(threads));
    double cost = 0;
    while (start_ < grids_.size() && (start_ - first < fewest || cost + grids_[start_].cost() <= fair_cost)) {
      cost += grids_[start_++].cost();
    }
    cost_left_ -= cost;
    const auto run = grids_.subspan(first, start_ - first);
    return Task{first, wire::pack(std::vector(run.begin(), run.end()))};
  }

 private:
  std::span<const pde::GridTask> grids_;
  std::size_t ranks_;
  std::size_t start_ = 0;
  double cost_left_ = 0;
};

GridOutcomes solve_everywhere(Dispatcher& dispatcher, std::size_t ranks, std::span<const pde::GridTask> grids,
                              const pde::KeepGoing& keep_going) {
  GridRuns runs(grids, ranks);
  GridOutcomes outcomes(grids.size());
  std::string first_error;
  const auto deliver = [&](const Task& task) {
    std::string error;
    GridOutcomes solved;
    wire::unpack(task.bytes, error, solved);
    std::move(solved.begin(), solved.end(), outcomes.begin() + std::ptrdiff_t(task.ticket));
    if (first_error.empty()) first_error = error;
  };
  dispatcher.run([&](int threads) { return runs.next(threads); }, deliver,
                 [&] { return first_error.empty() && (!keep_going || keep_going()); });
  if (!first_error.empty()) throw std::runtime_error(first_error);
  return outcomes;
}

}  // namespace

ClusterWorkforce::~ClusterWorkforce() {
  for (int rank = 1; rank < std::ssize(messenger_.cores()); ++rank) messenger_.send(rank, Tag::stop);
}

Outcome ClusterWorkforce::price_alone(const Trade& trade, const Settings& settings) {
  Dispatcher dispatcher(messenger_, {settings, trade});
  return price_trade(trade, settings,
                     [&](std::span<const pde::GridTask> grids, const pde::KeepGoing& keep_going) {
                       return solve_everywhere(dispatcher, messenger_.cores().size(), grids, keep_going);
                     });
}

void ClusterWorkforce::price_book(BookQueue& queue, const Settings& settings) {
  std::map<std::size_t, Job> out;
  const auto supply = [&](int /*threads*/) -> std::optional<Task> {
    while (out.empty() || !queue.would_wait()) {
      std::optional<Job> job = queue.take();
      if (!job) break;
      if (job->entry.error.empty()) {
        Task task{job->ticket, wire::pack(job->entry.trade, job->scenario.has_value())};
        out.emplace(task.ticket, std::move(*job));
        return task;
      }
      queue.finish(*job, {});
    }
    return std::nullopt;
  };
  const auto deliver = [&](const Task& task) {
    Outcome outcome;
    wire::unpack(task.bytes, outcome);
    queue.finish(out.extract(task.ticket).mapped(), outcome);
  };
  Dispatcher(messenger_, {settings}).run(supply, deliver, {});
}

}  // namespace wicker::tools
