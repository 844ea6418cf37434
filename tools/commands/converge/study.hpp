// A convergence study of one trade: sequences of ever finer runs, within one budget of time and memory.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <wicker/pricing.hpp>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::tools::converge {

/// What a sequence refines.
enum class Refinement {
  space,       ///< The kinked axes.
  time,        ///< The steps.
  together,    ///< Space and time.
  axis,        ///< Each smooth axis by itself.
  tolerance,   ///< The automatic choice of grids.
  simulation,  ///< The tolerance of a simulation, which checks the grids.
};

[[nodiscard]] std::string_view name_of(Refinement refinement);

/// Such as 64x4x2. Four or more equal axes in a row are written once, as in 64x4x0^28.
[[nodiscard]] std::string grid_text(const std::vector<int>& cells);

struct Run {
  std::vector<int> cells{};  ///< For an automatic run, of its largest grid.
  int steps = 0;
  int grids = 1;
  double unknowns = 0;  ///< Of all its grids.
  double mesh_width = 0;
  double refinement = 2;  ///< How many times finer it is than the run that it refines.
  double price = 0;
  double cycles_per_step = 0;
  double seconds = 0;
  std::vector<double> residuals{};  ///< After each cycle of the longest time step.

  std::optional<double> change{};  ///< From the run that this one refines.
  std::optional<double> order{};   ///< The ratio of the last two changes, as a power of the refinement.
  std::optional<int> axis{};       ///< The smooth axis that is refined, counted from 1.
  std::optional<double> tolerance{};
  std::optional<double> error_estimate{};
  bool converged = true;  ///< The estimate is within the tolerance.
};

struct Sequence {
  Refinement refinement;
  std::string description;
  std::vector<Run> runs{};
  std::string stopped_by{};  ///< The limit that cut it short, if one did.
};

/// What errors are measured against.
struct Reference {
  double price = 0;
  std::string source;
  /// Set when there is no independent value, and the study's own most accurate run stands in for one.
  std::optional<double> own_estimate{};
};

struct Study {
  std::string id;
  pricing::CheckedTrade trade;
  int order = 0;  ///< Of the space discretisation.
  std::vector<Sequence> sequences{};
  std::optional<Reference> reference{};
  /// False when the limits left some sequence too short to show an order.
  bool conclusive = true;
  std::string why_no_grid{};  ///< Set when no grid takes the trade, so that it is only simulated.

  /// The run with the smallest error estimate in a sequence; null if it has none.
  [[nodiscard]] const Run* best_run(Refinement refinement) const;
  /// Whether the best automatic and simulated runs lie within the sum of their estimates, if there are both.
  [[nodiscard]] std::optional<bool> methods_agree() const;

  [[nodiscard]] std::optional<double> error_of(const Run& run) const {
    return reference ? std::optional(run.price - reference->price) : std::nullopt;
  }
};

struct StudyOptions {
  /// The limits are for the whole study. The grid and steps, if given, are the coarsest; the tolerance is the
  /// tightest. A method leaves out the sequences of the other one.
  Options pricing{};
  int levels = 5;  ///< Runs per sequence.
  std::optional<double> reference{};
  /// Called before each run, with the number done so far.
  std::function<void(int, Refinement)> on_run{};
};

/// Throws InputError for a bad trade or bad options.
[[nodiscard]] Study run_study(const Trade& trade, const StudyOptions& options);

}  // namespace wicker::tools::converge
