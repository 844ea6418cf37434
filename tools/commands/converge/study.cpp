#include "tools/commands/converge/study.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "pricing/closed_form.hpp"
#include "pricing/engine.hpp"
#include "pricing/engine/method.hpp"
#include "tools/commands/converge/plan.hpp"

namespace wicker::tools::converge {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

std::optional<Run> run_on_grid(const Trade& trade, Options options, const PlannedRun& planned) {
  options.grid = planned.cells;
  options.steps = planned.steps;
  std::optional<pricing::GridReport> grid = pricing::solve_fixed_grid(trade, options);
  if (!grid) return {};
  return Run{.cells = planned.cells,
             .steps = grid->steps,
             .unknowns = grid->unknowns,
             .mesh_width = grid->mesh_width,
             .price = grid->price,
             .cycles_per_step = grid->cycles_per_step,
             .residuals = std::move(grid->residuals),
             .axis = planned.axis};
}

std::optional<Run> run_to_tolerance(const Trade& trade, Options options, const PlannedRun& planned) {
  options.grid = {};
  options.steps = 0;
  options.tolerance = planned.tolerance.value_or(options.tolerance);
  options.method = planned.method;
  // A tolerance out of reach would take all the time from the other sequences.
  options.max_seconds /= planned.method == Method::grid ? 2 : 4;
  pricing::Explanation explanation;
  const Result result = pricing::price(trade, options, {.explanation = &explanation, .wants_outlook = false});
  if (!std::isfinite(result.error_estimate)) return {};

  Run run{.grids = static_cast<int>(explanation.grids.size()),
          .price = result.price,
          .tolerance = planned.tolerance,
          .error_estimate = result.error_estimate,
          .converged = result.converged};
  for (double largest = 0; const pricing::GridReport& grid : explanation.grids) {
    run.unknowns += grid.unknowns;
    if (grid.unknowns * grid.steps <= largest) continue;
    largest = grid.unknowns * grid.steps;
    run.cells = grid.cells;
    run.steps = grid.steps;
    run.cycles_per_step = grid.cycles_per_step;
  }
  return run;
}

void compare(Run& run, const Run& coarser) {
  run.change = run.price - coarser.price;
  // The domain widens with the cells, so doubling them does not quite halve the mesh width.
  if (run.steps == coarser.steps && run.mesh_width < coarser.mesh_width)
    run.refinement = coarser.mesh_width / run.mesh_width;
  // Changes near round-off have no order, nor have those of automatic runs, nor those of smooth axes, whose
  // width and stencil change with their cells.
  const double noise = 1e-11 * std::abs(run.price);
  if (!run.tolerance && !run.axis && coarser.change &&
      std::min(std::abs(*run.change), std::abs(*coarser.change)) > noise) {
    run.order = std::log(std::abs(*coarser.change / *run.change)) / std::log(coarser.refinement);
  }
}

/// A sequence under way.
class Lane {
 public:
  explicit Lane(PlannedSequence planned)
      : planned_(std::move(planned.runs)), sequence_{planned.refinement, std::move(planned.description)} {}

  [[nodiscard]] const Sequence& sequence() const { return sequence_; }

  /// Of the next run, going by the last; infinite when there is none.
  [[nodiscard]] double expected_seconds() const {
    const std::size_t done = sequence_.runs.size();
    if (done == planned_.size() || !sequence_.stopped_by.empty())
      return std::numeric_limits<double>::infinity();
    return done == 0 ? 0 : sequence_.runs.back().seconds * planned_[done].cost() / planned_[done - 1].cost();
  }

  /// Does the next run if it fits in options.max_seconds, and otherwise stops the sequence.
  void advance(const Trade& trade, const Options& options) {
    const PlannedRun& planned = planned_[sequence_.runs.size()];
    const Clock::time_point start = Clock::now();
    std::optional<Run> run;
    if (expected_seconds() < options.max_seconds) {
      run = planned.tolerance ? run_to_tolerance(trade, options, planned)
                              : run_on_grid(trade, options, planned);
    }
    if (!run) return stop("the next run would pass --max-seconds");
    run->seconds = seconds_since(start);
    if (planned.refines) compare(*run, sequence_.runs[*planned.refines]);
    if (!run->converged) stop("the last tolerance was not reached within the limits");
    sequence_.runs.push_back(std::move(*run));
  }

  void stop(std::string reason) { sequence_.stopped_by = std::move(reason); }

 private:
  std::vector<PlannedRun> planned_;
  Sequence sequence_;
};

pricing::StudyStart starting_point(const Trade& trade, const Options& options) {
  pricing::StudyStart start = pricing::study_start(trade, {.tolerance = options.tolerance,
                                                           .order = options.order,
                                                           .repair_correlation = options.repair_correlation});
  if (start.cells.empty()) return start;
  if (options.grid.size() > start.cells.size()) {
    throw InputError(
        "grid", fmt::format("has {} axes, but the trade has {}", options.grid.size(), start.cells.size()));
  }
  if (!options.grid.empty()) {
    std::fill(std::ranges::copy(options.grid, start.cells.begin()).out, start.cells.end(), 0);
  }
  if (options.steps > 0) start.steps = options.steps;
  if (std::max(start.steps, std::ranges::max(start.cells)) > 1'000'000) {
    throw InputError("grid", "a study must start from at most a million steps, and as many cells on an axis");
  }
  return start;
}

// With a method that cannot take the trade, the first run throws the reason.
std::vector<PlannedSequence> sequences_for(const Trade& trade, const Study& study,
                                           const StudyOptions& options) {
  const Options& asked = options.pricing;
  const bool may_simulate = asked.method != Method::grid && !pricing::has_choice(study.trade);
  const bool names_grid = !asked.grid.empty() || asked.steps > 0;
  if (asked.method == Method::simulation || (!study.why_no_grid.empty() && may_simulate && !names_grid)) {
    if (names_grid) throw InputError("method", "a simulation takes no grid and no steps");
    return {plan_simulations(asked.tolerance)};
  }
  const pricing::StudyStart start = starting_point(trade, asked);
  std::vector<PlannedSequence> plan = plan_study(start, options.levels, asked.tolerance);
  if (may_simulate && !start.cells.empty()) plan.push_back(plan_simulations(asked.tolerance));
  return plan;
}

std::optional<Reference> choose_reference(const Study& study, std::optional<double> given) {
  if (given) return Reference{*given, "given with --reference"};
  if (auto formula = pricing::closed_form(study.trade))
    return Reference{formula->price, std::move(formula->name)};
  if (const Run* best = study.best_run(Refinement::tolerance))
    return Reference{best->price, "the most accurate automatic run", best->error_estimate};
  if (const Run* best = study.best_run(Refinement::simulation))
    return Reference{best->price, "the most accurate simulation", best->error_estimate};
  return {};
}

/// An order takes three runs. A simulation has none to show, and matters only where it stands alone.
bool is_conclusive(const std::vector<Sequence>& sequences) {
  return std::ranges::all_of(sequences, [&](const Sequence& sequence) {
    if (sequence.refinement == Refinement::simulation)
      return sequences.size() > 1 || sequence.runs.size() >= 2 || sequence.stopped_by.empty();
    return sequence.stopped_by.empty() || sequence.runs.size() >= 3;
  });
}

}  // namespace

std::string_view name_of(Refinement refinement) {
  constexpr std::array names{"space", "time", "together", "axis", "tolerance", "simulation"};
  return names.at(static_cast<std::size_t>(refinement));
}

std::string grid_text(const std::vector<int>& cells) {
  std::string text;
  for (auto axis = cells.begin(); axis != cells.end();) {
    const auto equal = std::find_if(axis, cells.end(), [&](int count) { return count != *axis; }) - axis;
    text +=
        fmt::format("{}{}{}", text.empty() ? "" : "x", *axis, equal >= 4 ? fmt::format("^{}", equal) : "");
    axis += equal >= 4 ? equal : 1;
  }
  return text;
}

const Run* Study::best_run(Refinement refinement) const {
  const auto found = std::ranges::find(sequences, refinement, &Sequence::refinement);
  if (found == sequences.end() || found->runs.empty()) return nullptr;
  return &*std::ranges::min_element(found->runs, {}, &Run::error_estimate);
}

std::optional<bool> Study::methods_agree() const {
  const Run* grid = best_run(Refinement::tolerance);
  const Run* paths = best_run(Refinement::simulation);
  if (grid == nullptr || paths == nullptr) return {};
  return std::abs(grid->price - paths->price) <=
         grid->error_estimate.value_or(0) + paths->error_estimate.value_or(0);
}

Study run_study(const Trade& trade, const StudyOptions& options) {
  const Clock::time_point start = Clock::now();
  if (options.levels < 3 || options.levels > 10) {
    throw InputError("levels", fmt::format("must be from 3 to 10, not {}", options.levels));
  }
  if (options.reference && !std::isfinite(*options.reference))
    throw InputError("reference", "must be finite");
  Study study{.id = trade.id,
              .trade = pricing::check_trade(trade, options.pricing.repair_correlation),
              .order = options.pricing.order};
  if (const auto hindrance = pricing::hindrance_to_grids(study.trade)) study.why_no_grid = hindrance->cause();

  std::vector<Lane> lanes;
  for (PlannedSequence& planned : sequences_for(trade, study, options))
    lanes.emplace_back(std::move(planned));
  // The cheapest run goes next, so that a limit cuts every sequence at about the same cost.
  for (int count = 0;; ++count) {
    Lane& lane = *std::ranges::min_element(lanes, {}, &Lane::expected_seconds);
    if (std::isinf(lane.expected_seconds())) break;
    if (options.on_run) options.on_run(count, lane.sequence().refinement);
    Options limits = options.pricing;
    limits.max_seconds -= seconds_since(start);
    try {
      lane.advance(trade, limits);
    } catch (const InputError& error) {
      if (count == 0) throw;  // Later runs differ from the first only in size.
      lane.stop(fmt::format("the next run is too large ({})", error.what()));
    }
  }

  for (const Lane& lane : lanes) study.sequences.push_back(lane.sequence());
  study.reference = choose_reference(study, options.reference);
  study.conclusive = is_conclusive(study.sequences);
  return study;
}

}  // namespace wicker::tools::converge
