#include "pde/march/march.hpp"

#include <algorithm>
#include <cmath>

#include "pde/events/zoom.hpp"
#include "pde/march/line_flows.hpp"
#include "pde/march/line_masses.hpp"

namespace wicker::pde {
namespace {

std::vector<LevelTrace> levels_in_use(const multigrid::Hierarchy& hierarchy) {
  std::vector<LevelTrace> levels;
  for (const multigrid::Level& level : hierarchy.levels()) {
    levels.push_back({{}, level.omega});
    for (const multigrid::Axis& axis : level.plan.axes) levels.back().cells.push_back(axis.cells());
  }
  return levels;
}

}  // namespace

class March::Forward {
 public:
  explicit Forward(March& march)
      : march_(march),
        stage_(march.stage_),
        timeline_(march.problem_.timeline),
        values_(timeline_.weights.size()) {
    if (march.steps_.empty()) return;
    longest_ = &*std::ranges::max_element(march.steps_, {}, &TimeStep::length);
    stepper_.emplace(stage_, march.steps_, values_,
                     StepperOptions{.tolerance = march.tolerance_, .solver = march.options_.solver});
    if (timeline_.obstacle) obstacle_.emplace(stage_, *stepper_);
    if (timeline_.wall) wall_.emplace(stage_, *stepper_);
    if (march.options_.for_adjoint && (obstacle_ || wall_)) march.step_records_.resize(march.steps_.size());
  }

  std::optional<GridOutcome> run() {
    auto step = march_.steps_.begin();
    const Period* later = nullptr;
    for (const Period& period : march_.problem_.periods) {
      if (later != nullptr) zoom_in(stage_, *later, period, values_);
      apply_dates(period);
      if (!cross(period, step)) return std::nullopt;
      later = &period;
    }
    if (march_.takes_lines(*later)) find_line_masses();
    for (std::size_t f = 0; f < values_.size(); ++f) {
      if (timeline_.weights[f] == 1 && is_zero(march_.value_)) {
        march_.value_ = std::move(values_[f]);
      } else {
        stage_.add(march_.value_, timeline_.weights[f], values_[f]);
      }
    }
    outcome_.values = {march_.derivative({})};
    outcome_.steps = static_cast<int>(march_.steps_.size());
    if (obstacle_) {
      outcome_.noise = obstacle_->boundary().noise;
      march_.boundary_distance_ = obstacle_->boundary().distance;
    }
    return std::move(outcome_);
  }

 private:
  /// Moves `step` past the period's steps. Returns false when abandoned.
  bool cross(const Period& period, std::vector<TimeStep>::iterator& step) {
    WallAction* apart = wall_ && march_.sets_wall_apart(period) ? &*wall_ : nullptr;
    if (apart != nullptr) apart->set_apart(true, values_);
    if (march_.flows(period)) {
      if (!march_.keep_going()) return false;
      (flows_ ? *flows_ : flows_.emplace(stage_, false)).cross(period, values_);
    }
    for (; step != march_.steps_.end() && step->period == &period; ++step) {
      if (!march_.keep_going()) return false;
      take(*step, *stepper_);
    }
    if (stepper_) stepper_->settle();
    if (apart != nullptr) apart->set_apart(false, values_);
    return true;
  }

  // A longer flow follows from those that are known by a squaring or two.
  void find_line_masses() {
    const Grid& grid = stage_.grid;
    Functional& masses = march_.line_masses_;
    masses.assign(grid.axes.size(), flows_ ? flows_->masses() : std::vector<double>());
    for (int k = 0; k < grid.layout.axes && !flows_; ++k) {
      if (!grid.spreads(k)) masses[k] = line_masses(march_.problem_, grid.axes[k]);
    }
  }

  void apply_dates(const Period& period) {
    const double smoothing = kink_smoothing(stage_.grid, period);
    for (std::size_t n = period.last_date; n-- > period.first_date;) {
      const Date& date = timeline_.dates[n];
      stage_.look(period, date.moment, date.paid_at);
      for (auto event = date.events.rbegin(); event != date.events.rend(); ++event) {
        EventRecord* record = march_.options_.for_adjoint ? &march_.event_records_.emplace_back() : nullptr;
        std::visit([&](const auto& rule) { apply(rule, stage_, smoothing, values_, record); }, *event);
      }
    }
  }

  // The fields that a wall holds go last, since it may hold them to others.
  void take(const TimeStep& step, Stepper& stepper) {
    StepRecord* record =
        march_.step_records_.empty() ? nullptr : &march_.step_records_[&step - march_.steps_.data()];
    stepper.set_step(step);
    WallAction* wall = wall_ && step.period->has_wall ? &*wall_ : nullptr;
    if (wall != nullptr) wall->place(step, record != nullptr ? &record->wall : nullptr);
    double error = 0;
    for (const bool held : {false, true}) {
      if (!held && wall != nullptr && wall->is_apart()) continue;
      for (int field = 0; field < std::ssize(values_); ++field) {
        const Wall::Hold* hold = wall != nullptr ? timeline_.wall->hold_of(field) : nullptr;
        if ((hold != nullptr) == held)
          error = std::max(error, take_field(step, stepper, field, wall, hold, record));
      }
    }
    outcome_.iteration_error += error;
    if (&step == longest_) outcome_.levels = levels_in_use(stepper.hierarchy());
  }

  double take_field(const TimeStep& step, Stepper& stepper, int field, WallAction* wall,
                    const Wall::Hold* hold, StepRecord* record) {
    const bool is_bounded = step.obstacle && timeline_.obstacle && timeline_.obstacle->field == field;
    ObstacleAction* obstacle = obstacle_ && is_bounded ? &*obstacle_ : nullptr;
    if (is_zero(values_[field]) && obstacle == nullptr && hold == nullptr) return 0;
    Solve solve;
    if (&step == longest_ && march_.options_.with_residuals && march_.residuals_.empty())
      solve.residuals = &march_.residuals_;
    if (obstacle != nullptr) {
      solve.ties = obstacle->pose(step);
      solve.constraint = multigrid::Constraint::obstacle;
    }
    stepper.load(field, obstacle != nullptr);
    if (hold != nullptr) {
      solve.source = &wall->hold(*hold, values_, obstacle != nullptr);
      solve.constraint = multigrid::Constraint::pinned;
    }
    const StepReport report = stepper.solve(solve);
    if (obstacle != nullptr)
      obstacle->inspect(step, hold != nullptr, record != nullptr ? &record->obstacle : nullptr);
    if (hold != nullptr && record != nullptr) wall->note_slopes(*hold, record->wall);
    stepper.unload();
    outcome_.cycles += report.cycles;
    return report.error;
  }

  March& march_;
  Stage& stage_;
  const Timeline& timeline_;
  Fields values_;
  std::optional<LineFlows> flows_;
  std::optional<Stepper> stepper_;
  std::optional<ObstacleAction> obstacle_;
  std::optional<WallAction> wall_;
  const TimeStep* longest_ = nullptr;
  GridOutcome outcome_;
};

March::March(const Problem& problem, const Grid& grid, Observable& observable, const GridTask& task,
             const MarchOptions& options)
    : problem_(problem),
      options_(options),
      tolerance_(task.iteration_tolerance),
      stage_(problem, grid, observable, options.threads),
      is_fixed_(task.is_fixed),
      steps_(plan_steps(task)) {}

std::vector<TimeStep> March::plan_steps(const GridTask& task) const {
  std::vector<TimeStep> steps;
  double count = 0;
  for (const Period& period : problem_.periods)
    count += takes_lines(period) ? 0 : steps_in(problem_, period, task.steps) * task.step_factor + 5;
  steps.reserve(static_cast<std::size_t>(count));
  for (const Period& period : problem_.periods) {
    if (!takes_lines(period))
      add_time_steps(problem_, period, stage_.grid, task.steps, task.step_factor, steps);
  }
  return steps;
}

std::optional<GridOutcome> March::run() { return Forward(*this).run(); }

double March::derivative(std::initializer_list<int> along) {
  return contract(stage_, origin().functional(along), value_);
}

double march_passes(const Problem& problem, int steps, int factor) {
  double passes = 0;
  for (const Period& period : problem.periods) {
    const double on_lines = period.to > 0 ? 0.25 : 0;
    passes += (problem.crosses_on_lines(period) ? on_lines : steps_in(problem, period, steps) * factor) +
              (period.first_date < period.last_date ? 0.5 : 0);
  }
  return passes * static_cast<double>(problem.timeline.weights.size()) * (problem.drifts ? 2 : 1);
}

double march_bytes(const Problem& problem, const GridTask& task, bool for_adjoint) {
  const Timeline& timeline = problem.timeline;
  const auto fields = static_cast<double>(timeline.weights.size());
  const bool is_bounded = timeline.obstacle || timeline.wall;
  const double sheets = std::min(problem.sheets.count, Sheets::most_smoothed);
  const double steps = task.passes / fields + 2 * static_cast<double>(problem.periods.size());
  double arrays = 6 + (for_adjoint ? 2 + 3 * sheets : 0) +
                  (problem.has_bounding_ridges() ? problem.sheets.count : 0) +
                  (problem.sheets.rank > 0 ? 2 * sheets : 0);
  if (problem.has_early_events() || task.is_fixed)
    arrays += (for_adjoint ? 5 : 4) * fields + (timeline.wall ? 6 : 0);
  if (problem.turns || problem.drifts)
    arrays += 2 + (problem.drifts ? static_cast<double>(problem.axes.size()) : 0);
  double per_double = sizeof(double) * arrays;
  for (const Date& date : for_adjoint ? std::span(timeline.dates) : std::span<const Date>()) {
    for (const Event& event : date.events)
      per_double += sizeof(float) * (std::holds_alternative<Split>(event) ? fields : 1);
  }
  // A bit for each node under an obstacle, and the springs on a few layers of nodes.
  if (for_adjoint && is_bounded) per_double += steps * (0.125 + 100.0 * fields / task.cells[0]);
  const bool flows = problem.kinked_axes() > 1 && problem.has_early_events();
  const double matrices = flows ? 2.0 * (LineFlows::most_kept + 2) * std::pow(task.cells[0], 2) : 0;
  return per_double * grid_doubles(problem, task.cells) + sizeof(double) * matrices + steps * 200;
}

}  // namespace wicker::pde
