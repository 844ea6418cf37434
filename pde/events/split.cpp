// A field becomes its top piece, plus for each level L
//   (the jump of the pieces at L) x indicator(U < L) + (their change of slope) x ramp(L - U).
// That is linear in the smoothed functions, so levels may lie as close as they like.
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "pde/events/date_events.hpp"
#include "pde/events/samples.hpp"

namespace wicker::pde {
namespace {

/// The piece below a level less the one above: `cash` at the level itself, `slope` by L - U.
Affine change_at(const Split& split, std::size_t level, std::size_t field) {
  const Affine& below = split.pieces[level][field];
  const Affine& above = split.pieces[level + 1][field];
  const double at = split.levels[level].value;
  Affine change{.cash = below.cash - above.cash + (below.slope - above.slope) * at,
                .slope = above.slope - below.slope,
                .shares = below.shares};
  if (std::abs(change.cash) <= 1e-14 * (std::abs(below.cash) + std::abs(above.cash))) change.cash = 0;
  for (const Share& share : above.shares) {
    const auto same = std::ranges::find(change.shares, share.field, &Share::field);
    (same != change.shares.end() ? *same : change.shares.emplace_back(Share{share.field, 0})).weight -=
        share.weight;
  }
  std::erase_if(change.shares, [](const Share& share) { return share.weight == 0; });
  return change;
}

bool jumps(const Affine& change) { return change.cash != 0 || !change.shares.empty(); }

/// sum += (unit x cash + the shares of the values) x factor.
void add_affine(Stage& stage, Field& sum, const Affine& affine, const Fields& values, const Field* factor) {
  if (affine.cash != 0)
    stage.add(sum, stage.observable.unit() * affine.cash, factor != nullptr ? *factor : stage.ones());
  for (const Share& share : affine.shares) stage.add(sum, share.weight, values[share.field], factor);
}

/// U, worked out when it is first asked for.
class LazyObservation {
 public:
  LazyObservation(Stage& stage, double squared_width, bool for_adjoint)
      : stage_(stage), squared_width_(squared_width), for_adjoint_(for_adjoint) {}

  SmoothObservation& get() {
    if (!observation_) observation_.emplace(stage_, squared_width_, for_adjoint_);
    return *observation_;
  }

  /// Smooths ramp(level - U).
  void ramp_below(double level, const Stage::Ramps& out) {
    Field gap;
    if (stage_.problem.sheets.fold == Sheets::Fold::one) {
      gap = stage_.read({.slope = -1, .constant = level});
    } else {
      stage_.add(gap, -1, get().values());
      stage_.add(gap, level, stage_.ones());
    }
    stage_.smooth(gap, squared_width_, out);
    stage_.give_back(std::move(gap));
  }

 private:
  Stage& stage_;
  double squared_width_;
  bool for_adjoint_;
  std::optional<SmoothObservation> observation_;
};

void replace(Stage& stage, Fields& fields, Fields with) {
  for (Field& field : fields) stage.give_back(std::move(field));
  fields = std::move(with);
}

class SplitTranspose {
 public:
  SplitTranspose(const Split& split, Stage& stage, double squared_width, const Fields& masses,
                 Findings& findings)
      : split_(split),
        stage_(stage),
        masses_(masses),
        findings_(findings),
        observation_(stage, squared_width, true),
        later_(masses.size()) {}

  Fields run(const EventRecord& record) {
    Fields values;
    for (const Snapshot& snapshot : record) values.push_back(restore(stage_, snapshot));
    values.resize(masses_.size());
    for (std::size_t f = 0; f < masses_.size(); ++f) pass_top_piece(f);
    for (std::size_t level = 0; level < split_.levels.size(); ++level) {
      pass_jump(level, values);
      if (findings_.sensitivity != nullptr) pass_kink(level);
    }
    if (findings_.sensitivity != nullptr) {
      findings_.sensitivity->add_unit(paid_);
      if (!is_zero(by_observation_))
        observation_.get().pull_back(std::move(by_observation_), *findings_.sensitivity);
    }
    replace(stage_, values, {});
    return std::move(later_);
  }

 private:
  void pass_top_piece(std::size_t f) {
    const Affine& top = split_.pieces.back()[f];
    const Field& mass = masses_[f];
    const double total = stage_.dot(mass, stage_.ones());
    findings_.count(top, total);
    paid_ += unit_ * top.cash * total;
    for (const Share& share : top.shares) stage_.add(later_[share.field], share.weight, mass);
    if (top.slope == 0 || findings_.sensitivity == nullptr) return;
    paid_ += unit_ * top.slope * stage_.dot(mass, observation_.get().values());
    stage_.add(by_observation_, unit_ * top.slope, mass);
  }

  void pass_jump(std::size_t level, const Fields& values) {
    std::optional<SmoothIndicator> indicator;
    Field by_indicator;
    for (std::size_t f = 0; f < masses_.size(); ++f) {
      const Affine change = change_at(split_, level, f);
      const Affine& below = split_.pieces[level][f];
      const Affine& above = split_.pieces[level + 1][f];
      if (is_zero(masses_[f]) || (!jumps(change) && below.tallies == above.tallies)) continue;
      if (!indicator) indicator.emplace(stage_, split_.levels[level].value, findings_.sensitivity != nullptr);
      const double total = stage_.dot(masses_[f], indicator->values());
      findings_.count(below, total);
      findings_.count(above, -total);
      paid_ += unit_ * change.cash * total;
      for (const Share& share : change.shares)
        stage_.add(later_[share.field], share.weight, masses_[f], &indicator->values());
      if (findings_.sensitivity != nullptr) add_affine(stage_, by_indicator, change, values, &masses_[f]);
    }
    if (indicator && findings_.sensitivity != nullptr)
      indicator->pull_back(by_indicator, *findings_.sensitivity);
    stage_.give_back(std::move(by_indicator));
  }

  void pass_kink(std::size_t level) {
    Field ramp;
    Field step;
    for (std::size_t f = 0; f < masses_.size(); ++f) {
      const double slope = unit_ * change_at(split_, level, f).slope;
      if (slope == 0 || is_zero(masses_[f])) continue;
      if (is_zero(ramp)) observation_.ramp_below(split_.levels[level].value, {&ramp, &step});
      paid_ += slope * stage_.dot(masses_[f], ramp);
      stage_.add(by_observation_, -slope, masses_[f], &step);
    }
    stage_.give_back(std::move(ramp));
    stage_.give_back(std::move(step));
  }

  const Split& split_;
  Stage& stage_;
  const Fields& masses_;
  Findings& findings_;
  LazyObservation observation_;
  double unit_ = stage_.observable.unit();
  Fields later_;
  Field by_observation_;
  double paid_ = 0;
};

}  // namespace

void apply(const Split& split, Stage& stage, double squared_width, Fields& values, EventRecord* record) {
  if (record != nullptr) std::ranges::transform(values, std::back_inserter(*record), snapshot_of);
  const double unit = stage.observable.unit();
  LazyObservation observation(stage, squared_width, false);
  Fields earlier(values.size());
  for (std::size_t f = 0; f < values.size(); ++f) {
    const Affine& top = split.pieces.back()[f];
    add_affine(stage, earlier[f], top, values, nullptr);
    if (top.slope == 0) continue;
    if (is_zero(earlier[f]) && stage.problem.sheets.fold == Sheets::Fold::one) {
      earlier[f] = stage.read({.slope = unit * top.slope});
    } else {
      stage.add(earlier[f], unit * top.slope, observation.get().values());
    }
  }
  for (std::size_t level = 0; level < split.levels.size(); ++level) {
    std::optional<SmoothIndicator> indicator;
    for (std::size_t f = 0; f < values.size(); ++f) {
      const Affine change = change_at(split, level, f);
      if (jumps(change)) {
        if (!indicator) indicator.emplace(stage, split.levels[level].value, false);
        add_affine(stage, earlier[f], change, values, &indicator->values());
      }
      if (change.slope != 0)
        observation.ramp_below(split.levels[level].value,
                               {.value = &earlier[f], .sum_weight = unit * change.slope});
    }
  }
  replace(stage, values, std::move(earlier));
}

bool has_jump(const Date& date) {
  for (const Event& event : date.events) {
    const Split* split = std::get_if<Split>(&event);
    for (std::size_t level = 0; split != nullptr && level < split->levels.size(); ++level) {
      for (std::size_t f = 0; f < split->pieces[level].size(); ++f) {
        if (jumps(change_at(*split, level, f))) return true;
      }
    }
  }
  return false;
}

void transpose(const Split& split, Stage& stage, double squared_width, const EventRecord& record,
               Fields& masses, Findings& findings) {
  replace(stage, masses, SplitTranspose(split, stage, squared_width, masses, findings).run(record));
}

}  // namespace wicker::pde
