#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <wicker/error.hpp>
#include <wicker/trade.hpp>

namespace wicker {

/// The Greeks to compute.
struct GreekSet {
  bool delta = false;
  bool gamma = false;
  bool vega = false;
  bool correlation = false;
  bool rho = false;
  bool dividend_rho = false;
  bool theta = false;

  static constexpr GreekSet all() { return {true, true, true, true, true, true, true}; }
  [[nodiscard]] constexpr bool any() const {
    return delta || gamma || vega || correlation || rho || dividend_rho || theta;
  }
};

/// The state of a run. The price is 0 and its estimate infinite until the first grids are solved.
struct Progress {
  double price = 0;
  double error_estimate = 0;
  double target = 0;  ///< The absolute error that is aimed at.
  double seconds = 0;
  int grids = 0;  ///< Grids solved so far.
};

enum class Method {
  grid,        ///< Crank-Nicolson with the multigrid.
  simulation,  ///< Randomised Sobol paths; not for early exercise or an issuer's call.
};

struct Options {
  /// The target is tolerance x max(|price|, 0.01 x the size of the underlying).
  double tolerance = 1e-4;
  GreekSet greeks{};
  int threads = 0;  ///< 0 uses every core. The result does not depend on it.
  double max_seconds = 60;
  std::size_t max_memory = std::size_t{4} << 30;  ///< Bytes.
  /// Cells per axis of one fixed grid, in place of the automatic choice.
  std::vector<int> grid{};
  int steps = 0;  ///< Time steps on the fixed grid; 0 chooses them from the grid.
  int order = 4;  ///< Of the space discretisation: 2 or 4.
  /// Replace an indefinite correlation matrix by the nearest valid one, with a warning.
  bool repair_correlation = false;
  /// Called on the caller's thread, some tens of times a second. Returning false cancels the run, which then
  /// returns its best price with converged = false.
  std::function<bool(const Progress&)> progress{};
  /// By default the grid, and simulation only for what no grid can take.
  std::optional<Method> method{};
};

/// Plain derivatives, per unit. Those not asked for are empty.
struct Greeks {
  std::vector<double> delta{};
  std::vector<std::vector<double>> gamma{};
  std::vector<double> vega{};  ///< Per 1.00 of vol; a parallel shift for a curve.
  /// For moving rho_ij and rho_ji together; the diagonal is 0.
  std::vector<std::vector<double>> correlation{};
  std::optional<double> rho{};
  std::vector<double> dividend_rho{};
  std::optional<double> theta{};  ///< dV/dt, per year.
};

/// Why a run ended.
enum class Ending {
  converged,
  time_limit,
  memory_limit,
  cancelled,
  finest_grid,  ///< The method has nothing finer to offer, or the grid was fixed.
};

/// What may become of a note. The chances are those of the pricing measure.
struct NoteOutlook {
  std::vector<double> call_times{};          ///< The observations to come, in years.
  std::vector<double> call_probabilities{};  ///< That it is called on each, by its level or by the issuer.
  double knock_in_probability = 0;           ///< That the barrier is hit while it lives.
  double expected_life = 0;                  ///< In years.
};

/// How far a fitted surface lies from its quotes, in vol. The error estimate is for the fitted surface.
struct SurfaceFit {
  std::size_t asset = 0;
  double rms_error = 0;
  double max_error = 0;
};

struct Result {
  double price = 0;
  double error_estimate = 0;  ///< Absolute, and meant as a bound.
  bool converged = false;     ///< The estimate is within the target.
  double seconds = 0;
  std::vector<std::string> warnings{};
  Greeks greeks{};
  Method method = Method::grid;
  Ending ending = Ending::converged;
  std::optional<NoteOutlook> outlook{};    ///< Of a note.
  std::vector<SurfaceFit> surface_fits{};  ///< One for each asset with quoted vols.
};

/// Prices a trade. Throws InputError for a bad trade or bad options. Safe to call from many threads at once,
/// and from inside an OpenMP region.
[[nodiscard]] Result price(const Trade& trade, const Options& options = {});

}  // namespace wicker
