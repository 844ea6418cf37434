#include "pde/events/samples.hpp"

#include <utility>

namespace wicker::pde {
namespace {

/// The work grows with the sheets, so many of them on few axes are taken as one.
constexpr int most_smoothed_sheets = 16;

bool is_extreme(const Sheets& sheets) {
  return (sheets.fold == Sheets::Fold::smallest || sheets.fold == Sheets::Fold::largest) &&
         sheets.count <= most_smoothed_sheets;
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

// The largest sheet is below the level where all are. The smallest is below it unless all are above.
SmoothIndicator::SmoothIndicator(Stage& stage, double level, bool for_adjoint)
    : stage_(stage), by_sheets_(is_extreme(stage.problem.sheets) && stage.problem.sheets.cross_steeply) {
  const Sheets& sheets = stage.problem.sheets;
  const double side = by_sheets_ && sheets.fold == Sheets::Fold::smallest ? 1 : -1;
  for (int sheet = 0; sheet < (by_sheets_ ? sheets.count : 1); ++sheet) {
    Field gap = stage.read({by_sheets_ ? sheet : all_sheets, side, -side * level});
    if (for_adjoint) {
      stage.smooth(gap, 1,
                   {.step = &steps_.emplace_back(), .density = &densities_.emplace_back(), .is_jump = true});
      sheet == 0 ? stage.add(values_, 1, steps_.back()) : stage.multiply(values_, steps_.back());
    } else {
      stage.smooth(gap, 1, {.step = &values_, .scales_step = sheet > 0, .is_jump = true});
    }
    stage.give_back(std::move(gap));
  }
  if (side > 0) stage.complement(values_);
}

SmoothIndicator::~SmoothIndicator() {
  stage_.give_back(std::move(values_));
  for (Field& field : steps_) stage_.give_back(std::move(field));
  for (Field& field : densities_) stage_.give_back(std::move(field));
}

void SmoothIndicator::pull_back(const Field& weights, Sensitivity& sensitivity) {
  for (std::size_t sheet = 0; sheet < steps_.size() && !is_zero(weights); ++sheet) {
    Field product;
    stage_.add(product, 1, weights, &densities_[sheet]);
    for (std::size_t other = 0; other < steps_.size(); ++other) {
      if (other != sheet) stage_.multiply(product, steps_[other]);
    }
    sensitivity.add(by_sheets_ ? static_cast<int>(sheet) : all_sheets, -1, product);
    stage_.give_back(std::move(product));
  }
}

}  // namespace wicker::pde
