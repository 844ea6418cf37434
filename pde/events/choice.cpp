// u becomes u + side x ramp(side x (alternative - u)).
#include <utility>

#include "pde/events/date_events.hpp"
#include "pde/events/samples.hpp"

namespace wicker::pde {

void apply(const Choice& choice, Stage& stage, double squared_width, Fields& values, EventRecord* record) {
  const double side = choice.takes_larger ? 1 : -1;
  const double worth = side * stage.observable.unit();
  const Affine& alternative = choice.alternative;
  Field& u = values[choice.field];
  const bool has_ridges = stage.problem.sheets.fold != Sheets::Fold::one && alternative.slope != 0;
  Field gap;
  if (has_ridges && squared_width > 0) {
    stage.add(gap, worth * alternative.slope, SmoothObservation(stage, squared_width, false).values());
    stage.add(gap, worth * alternative.cash, stage.ones());
  } else {
    gap = stage.read({.slope = worth * alternative.slope, .constant = worth * alternative.cash});
  }
  stage.add(gap, -side, u);
  Field taken;
  stage.smooth(gap, squared_width,
               {.value = &u, .step = record != nullptr ? &taken : nullptr, .sum_weight = side});
  if (record != nullptr) record->push_back(snapshot_of(taken));
  stage.give_back(std::move(gap));
  stage.give_back(std::move(taken));
}

void transpose(const Choice& choice, Stage& stage, double squared_width, const EventRecord& record,
               Fields& masses, Findings& findings) {
  Field& mass = masses[choice.field];
  if (is_zero(mass)) return;
  const Affine& alternative = choice.alternative;
  Field taken = restore(stage, record.front());
  stage.multiply(taken, mass);
  stage.add(mass, -1, taken);
  const double total = stage.dot(taken, stage.ones());
  findings.count(alternative, total);
  if (findings.sensitivity != nullptr) {
    const double unit = stage.observable.unit();
    findings.sensitivity->add_unit(unit * alternative.cash * total);
    if (alternative.slope != 0) {
      SmoothObservation observation(stage, squared_width, true);
      Field weights;
      stage.add(weights, unit * alternative.slope, taken);
      findings.sensitivity->add_unit(stage.dot(weights, observation.values()));
      observation.pull_back(std::move(weights), *findings.sensitivity);
    }
  }
  stage.give_back(std::move(taken));
}

}  // namespace wicker::pde
