// Optimal stopping of a Brownian motion X on the time interval [0, 1]: u_t + (1/2) laplacian u = 0, with
// u >= g wherever stopping is allowed, and u = max(g, 0) at time 1. The value is u at x = 0, t = 0.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "multigrid/grid/layout.hpp"

namespace wicker::pde {

/// When stopping is allowed before time 1.
struct Schedule {
  [[nodiscard]] double first_stop() const { return window.value_or(dates.empty() ? 1 : dates.front()); }

  std::vector<double> dates;     ///< Increasing, in (0, 1).
  std::optional<double> window;  ///< At any time from this one on. Excludes dates.
  /// Damps the last steps too, so that second derivatives at the origin do not ring behind a free boundary.
  bool damped_end = false;
  std::vector<double> kinks{};  ///< Times at which g bends; steps end on them.
};

struct AxisShape {
  /// Kinks of g cross this axis, so it needs many cells. Along any other axis u is nearly a polynomial.
  bool kinked = true;
  /// g grows like exp(growth |x|) at most, which shifts the region that matters by as much.
  double growth = 0;
};

/// Writes the covariance of X at a time, for some of the axes, row by row.
using Covariance = std::function<void(std::span<const int> axes, double t, std::span<double> out)>;

/// Benchmarks turn parts of the method off, to show what each buys.
enum class SolverChoice { tuned, unit_omega, full_coarsening, smoother_only };

struct Problem {
  std::vector<AxisShape> axes;  ///< The kinked ones first; at least one is.
  Schedule schedule;
  int order = 4;
  SolverChoice solver = SolverChoice::tuned;
  /// g has a concave kink, along which stopping is best. Grids converge slowly there.
  bool has_crest = false;
  Covariance covariance;  ///< t x the identity when empty. It must be the identity at time 1.

  [[nodiscard]] int kinked_axes() const;
  [[nodiscard]] bool stops_early() const { return schedule.window || !schedule.dates.empty(); }
  void covariance_at(std::span<const int> some_axes, double t, std::span<double> out) const;
};

/// g on one grid.
class Reward {
 public:
  Reward() = default;
  Reward(const Reward&) = delete;
  Reward& operator=(const Reward&) = delete;
  virtual ~Reward() = default;

  /// With `smooth`, g's own kinks are to be smoothed as smooth_ramp does.
  virtual void set_time(double t, bool smooth) = 0;
  /// Writes some lines of the grid function `out`, with zeros in their padding. Threads share this call.
  virtual void fill(multigrid::LineRange lines, double* out) const = 0;
};

}  // namespace wicker::pde
