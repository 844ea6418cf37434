// U, and the side of a level that it is on, as a date sees them: smoothed, so that the order of the grid
// survives. Each can hand a derivative by itself back to the sheets.
#pragma once

#include "pde/events/stage.hpp"

namespace wicker::pde {

/// U with its ridges smoothed.
class SmoothObservation {
 public:
  /// A squared width of 0 leaves them sharp.
  SmoothObservation(Stage& stage, double squared_width, bool for_adjoint);
  SmoothObservation(const SmoothObservation&) = delete;
  SmoothObservation& operator=(const SmoothObservation&) = delete;
  ~SmoothObservation();

  [[nodiscard]] const Field& values() const { return values_; }
  /// `weights` are derivatives by these values. They are used up.
  void pull_back(Field weights, Sensitivity& sensitivity);

 private:
  Stage& stage_;
  Field values_;
  std::vector<Field> takeovers_;  ///< The share of sheet n + 1 against those before it.
};

/// The indicator of U < level. Where U is always one of some steep sheets it is a polynomial in one step per
/// sheet, which keeps the order in the corners, because that averages over each sheet's level by itself.
class SmoothIndicator {
 public:
  SmoothIndicator(Stage& stage, double level, bool for_adjoint);
  SmoothIndicator(const SmoothIndicator&) = delete;
  SmoothIndicator& operator=(const SmoothIndicator&) = delete;
  ~SmoothIndicator();

  [[nodiscard]] const Field& values() const { return values_; }
  /// `weights` are derivatives by these values.
  void pull_back(const Field& weights, Sensitivity& sensitivity);

 private:
  /// Adds the chance that so many of the steps are taken, as if they were independent events.
  void add_exactly(int taken, std::optional<std::size_t> skipped, Field& sum);

  Stage& stage_;
  bool by_sheets_;
  int needed_ = 1;  ///< Of the steps.
  Field values_;
  std::vector<Field> steps_;
  std::vector<Field> densities_;
};

}  // namespace wicker::pde
