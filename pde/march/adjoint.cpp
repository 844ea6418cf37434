// The transpose of march.cpp. Its unknown is a mass: the derivative of the value by a field at a node.
#include <utility>

#include "pde/events/zoom.hpp"
#include "pde/march/line_flows.hpp"
#include "pde/march/march.hpp"

namespace wicker::pde {

class March::Adjoint {
 public:
  Adjoint(March& march, double tolerance, Findings& findings)
      : march_(march),
        stage_(march.stage_),
        timeline_(march.problem_.timeline),
        findings_(findings),
        masses_(timeline_.weights.size()),
        sources_(masses_.size()),
        event_record_(march.event_records_.crbegin()) {
    findings.tallies.resize(timeline_.tallies);
    if (march.steps_.empty()) return;
    stepper_.emplace(stage_, march.steps_, masses_, StepperOptions{.tolerance = tolerance, .adjoint = true});
    if (timeline_.obstacle) obstacle_.emplace(stage_, *stepper_);
    if (timeline_.wall) wall_.emplace(stage_, *stepper_);
    if (!obstacle_ && !wall_) return;
    absorbed_ = stage_.take();
    zeros_ = Field(absorbed_.size());
  }

  bool run(const Functional& start) {
    for (std::size_t f = 0; f < masses_.size(); ++f) masses_[f] = expand(stage_, start, timeline_.weights[f]);
    const std::vector<Period>& periods = march_.problem_.periods;
    auto step = march_.steps_.rbegin();
    for (auto period = periods.rbegin(); period != periods.rend(); ++period) {
      if (!cross(*period, step)) return false;
      transpose_dates(*period);
      if (period + 1 != periods.rend()) zoom_out(stage_, period[1], *period, masses_);
    }
    return true;
  }

 private:
  bool cross(const Period& period, std::vector<TimeStep>::reverse_iterator& step) {
    WallAction* apart = wall_ && march_.sets_wall_apart(period) ? &*wall_ : nullptr;
    if (apart != nullptr) apart->set_masses_apart(true, masses_);
    for (; step != march_.steps_.rend() && step->period == &period; ++step) {
      if (!march_.keep_going()) return false;
      take(*step, *stepper_);
    }
    if (stepper_) stepper_->settle();
    if (march_.flows(period)) {
      if (!march_.keep_going()) return false;
      (flows_ ? *flows_ : flows_.emplace(stage_, true)).cross(period, masses_);
    }
    if (apart != nullptr) apart->set_masses_apart(false, masses_);
    return true;
  }

  void transpose_dates(const Period& period) {
    const double smoothing = kink_smoothing(stage_.grid, period);
    for (std::size_t n = period.first_date; n < period.last_date; ++n) {
      const Date& date = timeline_.dates[n];
      stage_.look(period, date.moment, date.paid_at);
      for (const Event& event : date.events) {
        const EventRecord& record = *event_record_++;
        std::visit([&](const auto& rule) { transpose(rule, stage_, smoothing, record, masses_, findings_); },
                   event);
      }
    }
  }

  // The fields that a wall holds go first, since others may take their mass over.
  void take(const TimeStep& step, Stepper& stepper) {
    const StepRecord* record =
        march_.step_records_.empty() ? nullptr : &march_.step_records_[&step - march_.steps_.data()];
    stepper.set_step(step);
    WallAction* wall = wall_ && step.period->has_wall ? &*wall_ : nullptr;
    if (wall != nullptr) wall->replace(step, record->wall);
    for (const bool held : {true, false}) {
      if (!held && wall != nullptr && wall->is_apart()) continue;
      for (int field = 0; field < std::ssize(masses_); ++field) {
        const Wall::Hold* hold = wall != nullptr ? timeline_.wall->hold_of(field) : nullptr;
        if ((hold != nullptr) == held) take_field(step, stepper, field, wall, hold, record);
      }
    }
  }

  void take_field(const TimeStep& step, Stepper& stepper, int field, WallAction* wall, const Wall::Hold* hold,
                  const StepRecord* record) {
    Field& source = sources_[field];
    if (is_zero(masses_[field]) && is_zero(source)) return;
    const bool is_bounded = step.obstacle && timeline_.obstacle && timeline_.obstacle->field == field;
    ObstacleAction* obstacle = obstacle_ && is_bounded ? &*obstacle_ : nullptr;
    stepper.load(field, false);
    Solve solve{.source = is_zero(source) ? nullptr : &source};
    if (obstacle != nullptr || hold != nullptr) {
      if (hold != nullptr) {
        wall->stiffen();
      } else {
        stepper.level().stiffness.fill(0);
      }
      if (obstacle != nullptr) obstacle->stiffen(record->obstacle);
      pin_to_zero(stepper.level());
      solve.constraint = multigrid::Constraint::pinned;
      solve.absorbed = &absorbed_;
    }
    findings_.iteration_error += stepper.solve(solve).error;
    if (hold != nullptr) wall->release(*hold, absorbed_, sources_, findings_);
    if (obstacle != nullptr) obstacle->release(step, record->obstacle, absorbed_, findings_);
    stepper.unload();
    stage_.give_back(std::move(source));
  }

  void pin_to_zero(multigrid::Level& level) {
    const Holding pass{level.stiffness.data(), zeros_.data(),  false,
                       level.field.data(),     level.u.data(), absorbed_.data()};
    stage_.for_doubles([&](Doubles span) { stage_.kernels.hold(pass, span); });
  }

  March& march_;
  Stage& stage_;
  const Timeline& timeline_;
  Findings& findings_;
  Fields masses_;
  Fields sources_;  ///< The rates at which a wall hands mass to each field in the current step.
  std::vector<EventRecord>::const_reverse_iterator event_record_;
  std::optional<LineFlows> flows_;
  std::optional<Stepper> stepper_;
  std::optional<ObstacleAction> obstacle_;
  std::optional<WallAction> wall_;
  Field absorbed_;
  Field zeros_;
};

bool March::run_adjoint(std::optional<int> axis, double tolerance, Findings& findings) {
  const std::span<const int> along = axis ? std::span(&*axis, 1) : std::span<int>();
  return Adjoint(*this, tolerance, findings).run(origin().functional(along));
}

}  // namespace wicker::pde
