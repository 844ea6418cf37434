// The heat equation u_t + (1/2) laplacian u = 0 for a few fields on the time interval [0, 1], with a timeline
// of events. The value is read at x = 0 and t = 0.
#pragma once

#include <cmath>
#include <functional>
#include <span>
#include <vector>

#include "pde/timeline.hpp"

namespace wicker::pde {

struct AxisShape {
  /// Kinks and jumps cross this axis, so it needs many cells. Along any other axis u is nearly a polynomial.
  bool kinked = true;
  /// U grows like exp(growth |x|) at most, which shifts the region that matters by as much.
  double growth = 0;

  /// A little more, so that many problems have the same nodes and can share their marches on lines.
  [[nodiscard]] double rounded_growth() const { return std::ceil(8 * growth) / 8; }
};

/// How U is made of smooth functions, its sheets. A ridge is where two sheets meet.
struct Sheets {
  /// The work of smoothing grows with the sheets, so many of them on few axes are taken as one.
  static constexpr int most_smoothed = 16;

  enum class Fold { one, smallest, largest, mixed };

  Fold fold = Fold::one;
  int count = 1;
  double correlation = 0;  ///< The largest between two of them.
  int rank = 0;            ///< Of a mixed fold that is always one sheet: its place from the largest, from 1.

  /// Whether the side of a level that U is on follows from the sides that the sheets are on, each smoothed by
  /// itself.
  [[nodiscard]] bool jumps_by_sheets() const;

  /// Whether slope x U peaks on a ridge. Taking it is then best there, and u has a kink that heat flow does
  /// not heal.
  [[nodiscard]] bool peaks_on_ridge(double slope) const;
};

/// Writes the covariance of X at a time, for some of the axes, row by row.
using Covariance = std::function<void(std::span<const int> axes, double t, std::span<double> out)>;

/// A stretch of time without a date, over which the covariance grows evenly. Marches go from `from` down to
/// `to`.
struct Period {
  /// What the solution is like at `from`.
  enum class Start { smooth, bent, kinked };

  double from = 0;
  double to = 0;
  Start start = Start::smooth;
  std::size_t first_date = 0;  ///< The dates at `from` are first_date, ..., last_date - 1.
  std::size_t last_date = 0;
  /// The nodes are in units of the standard deviations at this time, so that a grid shrinks as t falls.
  double zoom_time = 1;
  /// In those units: how far heat flow spreads a kink at `from` before the next event meets it.
  double spread = 1;
  bool has_obstacle = false;
  bool has_wall = false;
};

struct Problem {
  std::vector<AxisShape> axes{};  ///< The kinked ones first; at least one is.
  Timeline timeline{};            ///< Its dates lie in (0, 1], and the last is at 1.
  Sheets sheets{};
  int order = 4;
  Covariance covariance{};  ///< t x the identity when empty.
  bool turns = false;       ///< The covariance has entries off its diagonal.
  bool drifts = false;      ///< The observable adds a term of first order to the equation.
  /// Times at which U or the covariance changes its pace, or jumps. Increasing.
  std::vector<double> bends{};
  /// The grid shrinks at dates. Under an obstacle, a wall or a drift it also does so down to this time.
  double finest_time = 1;
  double finest_length = 1;  ///< Of any feature of U that the timeline does not show.
  /// The share of U's size that must not be lost beyond the ends of the domain, or to an iteration.
  double accuracy = 1;
  /// Damps the ripples behind a free boundary, for the derivatives at the origin, or its value when that is
  /// near.
  bool damps_boundary = false;
  std::vector<Period> periods{};  ///< From plan_periods, latest first.

  [[nodiscard]] int kinked_axes() const;
  /// Whether anything happens before time 1.
  [[nodiscard]] bool has_early_events() const {
    return timeline.dates.size() > 1 || timeline.obstacle || timeline.wall;
  }
  /// Whether the obstacle peaks on ridges that can be taken as boundaries. No stencil may then reach further
  /// than a cell, so the order must be 2.
  [[nodiscard]] bool has_bounding_ridges() const {
    return timeline.obstacle && sheets.fold != Sheets::Fold::mixed &&
           sheets.peaks_on_ridge(timeline.obstacle->alternative.slope);
  }
  void covariance_at(std::span<const int> some_axes, double t, std::span<double> out) const;
  [[nodiscard]] double variance_at(int axis, double t) const;
  /// Whether marches on lines can take a period in the place of steps on the grid. The axes must be
  /// independent, with nothing but heat flow acting. That pays where it ends at the origin, or where a grid
  /// has as many lines as a line has nodes.
  [[nodiscard]] bool crosses_on_lines(const Period& period) const;
  /// Whether only the fields that a wall holds need steps on the grid in a period, and lines can take the
  /// others.
  [[nodiscard]] bool steps_only_held_fields(const Period& period) const;
};

/// Cuts time at the dates, and at the bends and zooms that matter.
[[nodiscard]] std::vector<Period> plan_periods(const Problem& problem);

/// Plans the periods anew for a free boundary at this distance from the origin when the obstacle starts, in
/// x. It is negative if the obstacle binds there.
void focus_on_boundary(Problem& problem, double distance);

}  // namespace wicker::pde
