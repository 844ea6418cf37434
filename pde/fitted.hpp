// Every number in the error estimate that was fitted and not derived. docs/accuracy.md states the model that
// they belong to, and tools/coverage.py measures what they achieve.
#pragma once

namespace wicker::pde::fitted {

// What must be resolved before a grid counts.

/// The widest smoothing of a kink, in units of the distance over which heat flow spreads it between two
/// events.
inline constexpr double smoothing_per_spread = 0.65;
/// The most that the logarithm of U may change over a cell.
inline constexpr double growth_per_cell = 0.4;
/// The share of Problem::accuracy that the ends of the domain, the pillars that no step ends on and the
/// marches on lines may lose on every grid alike.
inline constexpr double unseen_share = 0.2;
/// Derivatives alias where two jumps meet in a corner. On two axes they can afford this many cells.
inline constexpr double cells_for_derivatives_at_corners = 48;
/// The share of a smile's drift that is lost before the earliest time to which the grid shrinks.
inline constexpr double unresolved_drift = 0.4;

// The order in the mesh width that is relied on. The formal one is 4.

inline constexpr double order_on_one_axis = 3.3;
/// Kinks that cross several axes meet in corners.
inline constexpr double order_on_several_axes = 2.7;
/// Four or more afford only coarse grids, whose errors of the stencil and the domain outweigh those of
/// corners.
inline constexpr double order_on_many_axes = 3.8;
/// Sheets with a higher correlation overlap for many cells along their ridge, and their jumps count as of
/// second order.
inline constexpr double steep_correlation = 0.85;
/// In the step, where a free boundary moves.
inline constexpr double order_in_time_under_obstacle = 1.8;

// How the error that remains is told from the last change.

/// The factor on the tail of the geometric series of the changes.
inline constexpr double safety = 2.2;
/// The same for outputs other than the value, whose accuracy is an aim and not a bound.
inline constexpr double safety_of_aims = 1.3;
/// The multigrid may leave more than it reports. The sum over many grids allows for that, and the largest
/// counts this many times more.
inline constexpr double iteration_margin = 1;
/// However small a change, this share is kept of the error that the level below predicted for it.
inline constexpr double memory = 0.7;
/// The ratio of successive changes along a smooth axis, per level that it has climbed.
inline constexpr double smooth_fall = 0.05;
/// The first ratio along an axis that starts with many nodes, where no level below tells it.
inline constexpr double first_fall_on_full_grid = 0.5;
/// The ratio along time, after Richardson's extrapolation.
inline constexpr double time_fall = 0.2;
/// A mixed surplus is a higher derivative of the value than a pure one, and falls more slowly by this factor.
inline constexpr double mixed_slowdown = 1.5;

// Surpluses that have not been measured.

/// The factor on the product rule, by which a surplus changes along a new direction as the value does.
inline constexpr double product_safety = 2.5;
/// A surplus on n kinked cells has a relative error of at least (this / n)^order.
inline constexpr double cells_to_see_surplus = 4.5;
/// And of at least this on the first level of time.
inline constexpr double surplus_error_in_time = 0.05;
/// A grid whose own error is above this many targets may not show the surpluses of smooth axes at all.
inline constexpr double targets_on_coarse_grid = 8;
/// The factor on what the variance of U, or the last date by itself, says of a smooth axis.
inline constexpr double prior_safety = 2;
/// This many surpluses across several smooth axes may correct the predictions for the others.
inline constexpr double grids_to_calibrate = 6;

// The noise of a free boundary, which sits on nodes.

/// Per second difference of the excess over the obstacle, where the boundary moves across the nodes.
inline constexpr double moving_boundary_noise = 0.008;
/// And further, as far as it stays at one place between them.
inline constexpr double resting_boundary_noise = 0.06;
/// In standard deviations: a boundary this near to the origin is met before it has moved.
inline constexpr double still_boundary_reach = 0.25;
/// A smoothed kink counts as part of the boundary once heat flow has spread it over this many cells.
inline constexpr double cells_to_forget_kink = 3;
/// The standard deviation of the noise in a surplus, as a share of the bound on the noise in a value.
inline constexpr double surplus_noise = 0.3;
/// Noises add in quadrature, and the estimate takes this many of their standard deviations.
inline constexpr double noise_deviations = 2.5;

// Kinks and jumps that cross several axes alias, however well two grids agree.

/// On two axes, as shares of the value's curvature times the squared cell. A free boundary counts as a jump.
inline constexpr double aliasing_of_kinks = 0.005;
inline constexpr double aliasing_of_jumps = 0.015;
/// The factor for a third axis, along which more of it cancels.
inline constexpr double aliasing_per_axis = 0.15;
/// On more axes, as a share of the curvature times the cell to their order.
inline constexpr double aliasing_on_many_axes = 0.02;
/// On any number, and again by the squared cell, where a jump is smoothed across the ridges that it meets.
inline constexpr double aliasing_of_folded_jumps = 0.1;
/// Out of the money the prior overstates that curvature, so it is held to this multiple of the value.
inline constexpr double most_curvature_per_value = 3;

/// The error of a shifted wall that stands for n dates, as a multiple of the shift's effect / sqrt(n).
inline constexpr double daily_wall_error = 0.3;
/// More for each of the first two jumps of U, which drop mass into the layer where the shift is least right.
inline constexpr double daily_wall_error_per_jump = 0.3;

}  // namespace wicker::pde::fitted
