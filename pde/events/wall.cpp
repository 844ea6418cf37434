#include "pde/events/wall.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pde/march/stepper.hpp"

namespace wicker::pde {
namespace {

/// -zeta(1/2) / sqrt(2 pi), the mean overshoot of a Gaussian walk in units of its step.
constexpr double mean_overshoot = 0.5825971579390107;

const Affine& value_at(const Wall::Hold& hold, double sign) { return sign > 0 ? hold.below : hold.above; }

}  // namespace

WallAction::WallAction(Stage& stage, Stepper& stepper)
    : stage_(stage), stepper_(stepper), wall_(stage.problem.timeline.wall.value()), pull_(stage.take()) {
  if (std::isfinite(wall_.lower)) sides_.push_back({1, wall_.lower, stage.take()});
  if (std::isfinite(wall_.upper)) sides_.push_back({-1, wall_.upper, stage.take()});
  if (sides_.size() > 1) nearest_ = stage.take();
}

void WallAction::set_apart(bool apart, Fields& values) {
  is_apart_ = apart;
  for (const Wall::Hold& hold : wall_.holds) {
    for (const Share& share : value_at(hold, sides_[0].sign).shares)
      stage_.add(values[hold.field], apart ? -share.weight : share.weight, values[share.field]);
  }
}

void WallAction::set_masses_apart(bool apart, Fields& masses) {
  is_apart_ = apart;
  for (const Wall::Hold& hold : wall_.holds) {
    for (const Share& share : value_at(hold, sides_[0].sign).shares)
      stage_.add(masses[share.field], apart ? share.weight : -share.weight, masses[hold.field]);
  }
}

// An Euler step that ends on a jump of U belongs to the time after the jump, as every step does.
void WallAction::look(const Side& side) {
  stage_.look(*step_->period, {std::max(step_->implicit_time(), step_->to)}, {},
              side.sign * mean_overshoot * std::sqrt(wall_.spacing));
}

void WallAction::measure(const TimeStep& step) {
  step_ = &step;
  for (Side& side : sides_) {
    look(side);
    stage_.read({.slope = side.sign, .constant = -side.sign * side.level}, side.margin);
  }
  unit_ = stage_.observable.unit();
  if (sides_.size() == 1) return;
  stage_.for_doubles([&](Doubles span) {
    stage_.kernels.smaller(sides_[0].margin.data(), sides_[1].margin.data(), nearest_.data(), span);
  });
}

Field WallAction::share_of(const Side& side) {
  Field share = stage_.take();
  const Field& ones = stage_.ones();
  for (std::ptrdiff_t at = 0; at < share.size(); ++at) {
    const bool lower = sides_[0].margin[at] <= margin()[at];
    share[at] = lower == (&side == sides_.data()) ? ones[at] : 0;
  }
  return share;
}

void WallAction::place(const TimeStep& step, WallRecord* record) {
  measure(step);
  Field& stiffness = stepper_.level().stiffness;
  stage_.for_doubles(
      [&](Doubles span) { stage_.kernels.smaller(margin().data(), nullptr, pull_.data(), span); });
  stepper_.couple(pull_, stiffness);
  // A long stencil makes the stiffness slightly negative. A node that all but touches the wall is pinned.
  const double diagonal = step.identity() + 2 * stepper_.level().plan.axes[0].strength();
  stage_.for_doubles([&](Doubles span) {
    stage_.kernels.stiffen(margin().data(), stiffness.data(), -0.25 * diagonal, 1e7 * diagonal, span);
  });
  for (std::ptrdiff_t at = 0; record != nullptr && at < stiffness.size(); ++at) {
    if (stiffness[at] != 0 && margin()[at] > 0) record->springs.push_back({at, stiffness[at]});
  }
}

const Field& WallAction::hold(const Wall::Hold& hold, const Fields& values, bool keeps_bound) {
  stage_.give_back(std::move(target_));
  const auto add = [&](const Affine& value, const Field* where) {
    stage_.add(target_, unit_ * value.cash, where != nullptr ? *where : stage_.ones());
    for (const Share& share : shares_of(value)) stage_.add(target_, share.weight, values[share.field], where);
  };
  const bool is_alike = sides_.size() == 1 || hold.below == hold.above;
  for (const Side& side : std::span(sides_).first(is_alike ? 1 : 2)) {
    Field where = is_alike ? Field() : share_of(side);
    add(value_at(hold, side.sign), is_alike ? nullptr : &where);
    stage_.give_back(std::move(where));
  }
  if (is_zero(target_)) {
    target_ = stage_.take();
    target_.fill(0);
  }
  multigrid::Level& level = stepper_.level();
  const Holding pass{level.stiffness.data(), target_.data(), keeps_bound,
                     level.field.data(),     level.u.data(), pull_.data()};
  stage_.for_doubles([&](Doubles span) { stage_.kernels.hold(pass, span); });
  return pull_;
}

void WallAction::note_slopes(const Wall::Hold& hold, WallRecord& record) const {
  record.slopes.resize(wall_.holds.size());
  Snapshot& slopes = record.slopes[&hold - wall_.holds.data()];
  slopes.reserve(record.springs.size());
  for (const Spring& spring : record.springs)
    slopes.push_back(
        static_cast<float>((stepper_.level().u[spring.at] - target_[spring.at]) / margin()[spring.at]));
}

void WallAction::replace(const TimeStep& step, const WallRecord& record) {
  measure(step);
  record_ = &record;
}

void WallAction::stiffen() {
  Field& stiffness = stepper_.level().stiffness;
  const Field& margins = margin();
  for (std::ptrdiff_t at = 0; at < stiffness.size(); ++at) stiffness[at] = margins[at] > 0 ? 0 : INFINITY;
  for (const Spring& spring : record_->springs) stiffness[spring.at] = spring.stiffness;
}

void WallAction::release(const Wall::Hold& hold, const Field& absorbed, Fields& sources, Findings& findings) {
  const Field& margins = margin();
  const Field& v = stepper_.level().u;
  for (std::ptrdiff_t at = 0; at < pull_.size(); ++at) pull_[at] = margins[at] > 0 ? 0 : absorbed[at];
  for (const auto& [at, stiffness] : record_->springs)
    pull_[at] = std::isinf(stiffness) ? absorbed[at] : stiffness * v[at];
  for (const Side& side : sides_) {
    const Affine& value = value_at(hold, side.sign);
    Field where = sides_.size() > 1 ? share_of(side) : Field();
    const double mass = step_->length() * stage_.dot(pull_, is_zero(where) ? stage_.ones() : where);
    findings.count(value, mass);
    for (const Share& share : shares_of(value))
      stage_.add(sources[share.field], share.weight, pull_, is_zero(where) ? nullptr : &where);
    stage_.give_back(std::move(where));
    if (findings.sensitivity == nullptr || value.cash == 0) continue;
    look(side);
    findings.sensitivity->add_unit(unit_ * value.cash * mass);
  }
  if (findings.sensitivity != nullptr) pull_back_margin(hold, *findings.sensitivity);
}

// The value moves by -length x v_i x (its u - B) for each unit of stiffness. With q = v x slope, that is
// q_i stiffness_i by the margin of a node before the wall, and (L' q)_j by that of one beyond.
void WallAction::pull_back_margin(const Wall::Hold& hold, Sensitivity& sensitivity) {
  const Snapshot& slopes = record_->slopes[&hold - wall_.holds.data()];
  const std::vector<Spring>& springs = record_->springs;
  pull_.fill(0);
  for (std::size_t n = 0; n < springs.size(); ++n)
    pull_[springs[n].at] = stepper_.level().u[springs[n].at] * slopes[n];
  Field weights = stage_.take();
  stepper_.couple(pull_, weights);
  const Field& margins = margin();
  for (std::ptrdiff_t at = 0; at < weights.size(); ++at) weights[at] = margins[at] > 0 ? 0 : weights[at];
  for (const auto& [at, stiffness] : springs) weights[at] = std::isinf(stiffness) ? 0 : stiffness * pull_[at];
  for (const Side& side : sides_) {
    Field part = sides_.size() > 1 ? share_of(side) : Field();
    if (!is_zero(part)) stage_.multiply(part, weights);
    look(side);
    sensitivity.add(all_sheets, side.sign * step_->length(), is_zero(part) ? weights : part);
    stage_.give_back(std::move(part));
  }
  stage_.give_back(std::move(weights));
}

}  // namespace wicker::pde
