#include "pde/events/samples.hpp"

#include <utility>

namespace wicker::pde {
namespace {

bool is_extreme(const Sheets& sheets) {
  return (sheets.fold == Sheets::Fold::smallest || sheets.fold == Sheets::Fold::largest) &&
         sheets.count <= Sheets::most_smoothed;
}

}  // namespace

// max(a, b) = a + ramp(b - a), and min(a, b) = a - ramp(a - b), sheet by sheet.
SmoothObservation::SmoothObservation(Stage& stage, double squared_width, bool for_adjoint) : stage_(stage) {
  const Sheets& sheets = stage.problem.sheets;
  const bool by_sheets = is_extreme(sheets) && squared_width > 0;
  values_ = stage.read({.sheet = by_sheets ? 0 : all_sheets});
  const double side = sheets.fold == Sheets::Fold::largest ? 1 : -1;
  for (int sheet = 1; by_sheets && sheet < sheets.count; ++sheet) {
    Field gap = stage.read({.sheet = sheet, .slope = side});
    stage.add(gap, -side, values_);
    Field* takeover = for_adjoint ? &takeovers_.emplace_back() : nullptr;
    stage.smooth(gap, squared_width, {.value = &values_, .step = takeover, .sum_weight = side});
    stage.give_back(std::move(gap));
  }
}

SmoothObservation::~SmoothObservation() {
  stage_.give_back(std::move(values_));
  for (Field& field : takeovers_) stage_.give_back(std::move(field));
}

void SmoothObservation::pull_back(Field weights, Sensitivity& sensitivity) {
  if (is_zero(weights)) return;
  for (auto sheet = static_cast<int>(takeovers_.size()); sheet > 0; --sheet) {
    Field taken;
    stage_.add(taken, 1, weights, &takeovers_[sheet - 1]);
    stage_.add(weights, -1, taken);
    sensitivity.add(sheet, 1, taken);
    stage_.give_back(std::move(taken));
  }
  sensitivity.add(takeovers_.empty() ? all_sheets : 0, 1, weights);
  stage_.give_back(std::move(weights));
}

// The k-th largest sheet is below the level where count + 1 - k sheets are. The smallest is rather below it
// unless all are above, which is a product again.
SmoothIndicator::SmoothIndicator(Stage& stage, double level, bool for_adjoint)
    : stage_(stage), by_sheets_(stage.problem.sheets.jumps_by_sheets()) {
  const Sheets& sheets = stage.problem.sheets;
  const int count = by_sheets_ ? sheets.count : 1;
  needed_ = by_sheets_ && sheets.fold == Sheets::Fold::mixed ? count + 1 - sheets.rank : count;
  const bool keeps_steps = for_adjoint || needed_ < count;
  const double side = by_sheets_ && sheets.fold == Sheets::Fold::smallest ? 1 : -1;
  for (int sheet = 0; sheet < count; ++sheet) {
    Field gap = stage.read({by_sheets_ ? sheet : all_sheets, side, -side * level});
    stage.smooth(gap, 1,
                 {.step = keeps_steps ? &steps_.emplace_back() : &values_,
                  .density = for_adjoint ? &densities_.emplace_back() : nullptr,
                  .scales_step = !keeps_steps && sheet > 0,
                  .is_jump = true,
                  .has_ridges = !by_sheets_ && sheets.count > 1});
    stage.give_back(std::move(gap));
  }
  for (int taken = needed_; keeps_steps && taken <= count; ++taken) add_exactly(taken, std::nullopt, values_);
  if (side > 0) stage.complement(values_);
}

SmoothIndicator::~SmoothIndicator() {
  stage_.give_back(std::move(values_));
  for (Field& field : steps_) stage_.give_back(std::move(field));
  for (Field& field : densities_) stage_.give_back(std::move(field));
}

// chances[m] is that of m misses among the steps so far.
void SmoothIndicator::add_exactly(int taken, std::optional<std::size_t> skipped, Field& sum) {
  Fields chances(steps_.size() - (skipped ? 1 : 0) - taken + 1);
  stage_.add(chances[0], 1, stage_.ones());
  for (std::size_t sheet = 0; sheet < steps_.size(); ++sheet) {
    for (std::size_t m = chances.size(); sheet != skipped && m-- > 0;) {
      if (m > 0) stage_.add(chances[m], -1, chances[m - 1]);
      if (!is_zero(chances[m])) stage_.multiply(chances[m], steps_[sheet]);
      if (m > 0) stage_.add(chances[m], 1, chances[m - 1]);
    }
  }
  stage_.add(sum, 1, chances.back());
  for (Field& field : chances) stage_.give_back(std::move(field));
}

// A sheet's step matters where the others are one short.
void SmoothIndicator::pull_back(const Field& weights, Sensitivity& sensitivity) {
  for (std::size_t sheet = 0; sheet < steps_.size() && !is_zero(weights); ++sheet) {
    Field product;
    add_exactly(needed_ - 1, sheet, product);
    stage_.multiply(product, weights);
    stage_.multiply(product, densities_[sheet]);
    sensitivity.add(by_sheets_ ? static_cast<int>(sheet) : all_sheets, -1, product);
    stage_.give_back(std::move(product));
  }
}

}  // namespace wicker::pde
