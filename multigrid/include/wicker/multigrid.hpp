// Matrix-free geometric multigrid for (sigma I - sum_k eps_k d2/dx_k^2) u = f on a box, in any dimension.
// Every function throws wicker::InputError for bad input, and may be called from many threads at once.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include <wicker/error.hpp>

namespace wicker::multigrid {

enum class Boundary { dirichlet, neumann };

/// One axis of the box: [0, length], cut into equal cells. Its unknowns are the inner nodes and the Neumann
/// ends.
struct Dimension {
  int cells = 0;           ///< At least 2. Powers of two are fastest.
  double coefficient = 1;  ///< eps > 0.
  double length = 1;
  Boundary lower = Boundary::dirichlet;
  Boundary upper = Boundary::dirichlet;
};

using Point = std::span<const double>;

/// A constant, a function of the point, or one value per unknown with axis 0 running fastest. Functions are
/// called on the caller's thread only.
using GridFunction = std::variant<double, std::function<double(Point)>, std::vector<double>>;

struct BoundaryValueProblem {
  std::vector<Dimension> axes{};  ///< 1 to 12 of them.
  int order = 2;                  ///< Of the stencil: 2 or 4.
  double sigma = 0;               ///< At least 0.
  GridFunction source{0.0};       ///< f.
  /// u on the Dirichlet faces; 0 if empty.
  std::function<double(Point)> boundary_value{};
  /// du/dx_axis on the Neumann faces across that axis; 0 if empty.
  std::function<double(Point, int axis)> boundary_slope{};
  /// Asks for u >= obstacle and A u >= f, one of them an equality at each point.
  std::optional<GridFunction> obstacle{};
};

enum class Cycle {
  v,
  w,
  /// With full weighting, visits a coarser grid twice where it is 8 times smaller, or 4 times under an
  /// obstacle, and after every other level of a run that halves one axis of several. Red-black then mostly
  /// takes the table's omega for one sweep. Each cycle ends with the next one's pre-sweeps, which saves a
  /// pass over the finest grid.
  automatic,
};

/// The first three coarsen only the axes that are coupled most strongly (bin Zubair, Oosterlee and Wienands
/// 2006, section 4.2).
enum class Coarsening {
  doubling,             ///< Strategy 1.
  partial_quadrupling,  ///< Strategy 2: quadruples the mesh width until all axes are equal, then doubles it.
  full_quadrupling,     ///< Quadruples it wherever the cells allow.
  all_axes,             ///< Doubles it on every axis, which suits isotropic grids only.
  none,                 ///< The smoother alone; a cycle is one sweep.
};

enum class Smoother {
  red_black,  ///< Jacobi within each colour.
  jacobi,
  lexicographic,  ///< Gauss-Seidel.
  multicolour,    ///< Gauss-Seidel by colours; a node's colour is the sum of its indices modulo `colours`.
};

enum class Restriction { full_weighting, half_weighting, injection };
enum class Interpolation { linear, quadratic, cubic };

/// The defaults take the vectorised, threaded path.
struct SolverOptions {
  /// The residual's 2-norm to reach, relative to that of u = 0. With 0, max_cycles alone stops the solve.
  double tolerance = 1e-8;
  int max_cycles = 100;
  Cycle cycle = Cycle::automatic;
  /// Makes the first cycle a pass of full multigrid, which reaches the accuracy of the discretisation.
  bool full_multigrid = false;
  std::optional<GridFunction> initial_guess{};  ///< 0 if absent. Full multigrid takes none.
  int pre_sweeps = 1;
  int post_sweeps = 1;
  Smoother smoother = Smoother::red_black;
  int colours = 3;  ///< Of Smoother::multicolour.
  /// Relaxation parameters, finest level first; the last one serves all further levels. If empty, red-black
  /// takes each level's from the precomputed table, Jacobi its optimum and Gauss-Seidel 1.
  std::vector<double> omega{};
  Coarsening coarsening = Coarsening::doubling;
  /// The stencil's order along an axis once it is coarsened. At fourth order, 2 gives the paper's coarse
  /// operator C24, and 4 gives C44.
  int coarse_order = 2;
  Restriction restriction = Restriction::full_weighting;
  Interpolation interpolation = Interpolation::linear;
  int threads = 0;  ///< 0 uses every core. Results do not depend on it.
};

enum class SolverStatus {
  converged,
  cycle_limit,
  round_off,  ///< The residual has reached the floor that round-off sets, above the tolerance.
  diverged,   ///< The residual grows, or no longer falls though it is far above that floor.
};

struct LevelReport {
  std::vector<int> cells;  ///< Per axis.
  std::size_t unknowns = 0;
  double omega = 0;
};

struct Solution {
  std::vector<double> values;  ///< One per unknown, with axis 0 running fastest.
  SolverStatus status = SolverStatus::cycle_limit;
  std::vector<double> residuals;  ///< Relative 2-norms: of the start, then after each cycle.
  std::vector<LevelReport> levels;
  /// The unknowns that a cycle visited on all levels, over those of the finest.
  double work_counted = 0;
  /// The same by the paper's eq. 4.6, as if every level shrank no faster than the slowest.
  double work_estimate = 0;
  /// With sigma = 0 and Neumann faces only, this constant was added to f so that the discrete problem has a
  /// solution. `values` is then the solution of mean 0.
  double source_shift = 0;

  [[nodiscard]] bool converged() const { return status == SolverStatus::converged; }
  [[nodiscard]] int cycles() const { return static_cast<int>(residuals.size()) - 1; }
};

[[nodiscard]] Solution solve(const BoundaryValueProblem& problem, const SolverOptions& options = {});

/// The values that solve() converges to, by sparse LU decomposition: a check for small grids. It takes no
/// obstacle.
[[nodiscard]] std::vector<double> solve_directly(const BoundaryValueProblem& problem);

/// A function's values at the unknowns, in the order of Solution::values.
[[nodiscard]] std::vector<double> sample(const BoundaryValueProblem& problem, const GridFunction& function);

}  // namespace wicker::multigrid
