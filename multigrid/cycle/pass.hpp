// All that a cycle does on one level before it leaves for another. A large grid goes through memory once a
// pass.
#pragma once

#include <vector>

#include "multigrid/cycle/level.hpp"

namespace wicker::multigrid {

enum class Measure {
  nothing,
  change,    ///< The importance-weighted 1-norm of the residual that the last red-black sweep removed.
  residual,  ///< The 2-norm of the residual that is left.
};

/// The steps, in their order.
struct Pass {
  bool from_zero = false;
  const Level* correct_from = nullptr;
  int sweeps = 0;
  Level* restrict_to = nullptr;  ///< Receives the residual, and the constraint as a penalty.
  Measure measure = Measure::nothing;
};

/// Whether the kernel relax_zero does for clearing u and for the first half-sweep.
[[nodiscard]] inline bool relaxes_zero(const Level& level, const Pass& pass) {
  return pass.from_zero && pass.correct_from == nullptr && pass.sweeps > 0 &&
         pass.measure != Measure::change && level.bound() == nullptr && !level.stencil.couples_one_colour();
}

/// A coarse grid sees bound points as a term on its diagonal. In one dimension, half of the fine pivot puts
/// its boundary exactly where a Galerkin operator would; a little more keeps the correction off the bound
/// points.
inline constexpr double bound_penalty = 0.75;

/// The kernels, the threads and their buffers, for all levels of a hierarchy.
class Workspace {
 public:
  Workspace() = default;
  Workspace(const Layout& finest, int thread_count);

  [[nodiscard]] double* buffers(int thread) { return buffers_.data() + thread * per_thread_; }
  [[nodiscard]] Transfer transfer(const Level& fine, const Level& coarse, int thread) {
    return {fine.layout(), coarse.layout(), fine.plan.factors, buffers(thread)};
  }
  /// On a large grid, room for chunk_doubles or one line, whichever is more.
  [[nodiscard]] double* chunk(int thread) { return buffers(thread) + chunk_start_; }

  /// The lines that a kernel hands to the next through the first-level cache.
  static constexpr std::ptrdiff_t chunk_doubles = 2048;

  const Kernels* kernels = &vector_kernels();
  int threads = 1;
  std::vector<double> sums;  ///< On a large grid, two per slab.

 private:
  Field buffers_;
  std::ptrdiff_t chunk_start_ = 0;
  std::ptrdiff_t per_thread_ = 0;
};

/// Returns what the pass is asked to measure.
double run_pass(Level& level, const Pass& pass, Workspace& workspace);

/// The same by the vector kernels alone, whatever variants the level has.
double run_tuned_pass(Level& level, const Pass& pass, Workspace& workspace);

/// Leaves the residual in the level's scratch, and returns the sum of its squares.
double store_residual(Level& level, Workspace& workspace);

}  // namespace wicker::multigrid
