// What a march needs to know of U on its grid, and what the adjoint march gives back.
#pragma once

#include <optional>
#include <span>

#include "multigrid/grid/field.hpp"
#include "multigrid/grid/layout.hpp"
#include "pde/timeline.hpp"

namespace wicker::pde {

/// When and where the nodes of a grid are.
struct View {
  Moment moment{};
  std::span<const double> scales{};  ///< Per axis of the grid: x = scale x node.
  std::optional<double> paid_at{};   ///< Of a date. Without it, cash is paid at the moment itself.
  /// Moves every sheet up by its standard deviation over displacement^2 of the wall's time, or down if
  /// negative.
  double displacement = 0;
};

/// Stands for U itself where a sheet is asked for.
inline constexpr int all_sheets = -1;

/// slope x a sheet + constant.
struct Reading {
  int sheet = all_sheets;
  double slope = 1;
  double constant = 0;
};

/// U on one grid.
class Observable {
 public:
  Observable() = default;
  Observable(const Observable&) = delete;
  Observable& operator=(const Observable&) = delete;
  virtual ~Observable() = default;

  virtual void set_view(const View& view) = 0;
  /// What one of cash is worth in the fields.
  [[nodiscard]] virtual double unit() const = 0;
  /// Writes some lines of the grid function `out`, with zeros in their padding. Threads share this call.
  virtual void fill(const Reading& reading, multigrid::LineRange lines, double* out) const = 0;

  /// Only for a problem that drifts: prepares the mean drift of X between two times, seen from the view's.
  virtual void set_drift(const View& /*view*/, double /*from*/, double /*to*/) {}
  /// Writes it, in x per unit of time, to one grid function per axis.
  virtual void fill_drift(multigrid::LineRange /*lines*/, std::span<multigrid::Field> /*out*/) const {}
};

/// Receives the derivatives of the value by what the observable shows in its current view.
class Sensitivity {
 public:
  Sensitivity() = default;
  Sensitivity(const Sensitivity&) = delete;
  Sensitivity& operator=(const Sensitivity&) = delete;
  virtual ~Sensitivity() = default;

  /// The derivative by a sheet at each node is factor x weights. Returns the sum of that times the sheet.
  virtual double add(int sheet, double factor, const multigrid::Field& weights) = 0;
  /// The derivative by the logarithm of the unit.
  virtual void add_unit(double amount) = 0;
};

}  // namespace wicker::pde
