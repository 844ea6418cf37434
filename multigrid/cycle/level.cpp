#include "multigrid/cycle/level.hpp"

#include <utility>

#include "multigrid/cycle/parallel.hpp"

namespace wicker::multigrid {
namespace {

// Black follows red at a distance of `lag` slabs, so that a sweep passes through memory once. The red slabs
// that another thread's black ones read come first.
double sweep_as_wavefront(Level& level, const Kernels& kernels, int threads, const HalfSweep& red,
                          const HalfSweep& black) {
  const Layout& layout = level.layout();
  const Equation equation = level.equation();
  const int slabs = layout.slabs();
  const int lag = layout.axes > 1 ? level.stencil.reach(layout.axes - 1) : 0;
  const std::ptrdiff_t lines = layout.lines / slabs;
  const auto relax = [&](const HalfSweep& sweep, int slab) {
    const double change = kernels.relax(equation, sweep, {slab * lines, (slab + 1) * lines});
    level.slab_sums[slab] = change + (sweep.colour == red.colour ? 0 : level.slab_sums[slab]);
  };
#pragma omp parallel num_threads(threads)
  {
    const int first = slabs * omp_get_thread_num() / omp_get_num_threads();
    const int last = slabs * (omp_get_thread_num() + 1) / omp_get_num_threads();
    const int inner_first = std::min(first + lag, last);
    const int inner_last = std::max(last - lag, inner_first);
    for (int slab = first; slab < inner_first; ++slab) relax(red, slab);
    for (int slab = inner_last; slab < last; ++slab) relax(red, slab);
#pragma omp barrier
    for (int slab = first; slab < last; ++slab) {
      if (slab + lag < inner_last) relax(red, slab + lag);
      relax(black, slab);
    }
  }
  return std::accumulate(level.slab_sums.begin(), level.slab_sums.end(), 0.0);
}

}  // namespace

Level::Level(PlannedLevel planned, bool transposed, bool constrained)
    : plan(std::move(planned)),
      stencil(plan.axes, transposed),
      u(layout().doubles()),
      rhs(layout().doubles()),
      scratch(layout().doubles()),
      field(constrained ? Field(layout().doubles()) : Field()),
      slab_sums(is_large(layout()) ? layout().slabs() : 0) {
  for (std::size_t k = 0; k < plan.axes.size(); ++k) {
    inverse_h2[k] = plan.axes[k].strength() / plan.axes[k].coefficient;
    red ^= plan.axes[k].first_node();
  }
}

double smooth(Level& level, const Kernels& kernels, int threads, bool measure) {
  if (level.sweep) {
    level.sweep(level);
    return 0;
  }
  const bool in_place = !level.stencil.couples_one_colour();
  double* old = level.u.data();
  double* out = in_place ? old : level.scratch.data();
  const HalfSweep red{level.red, level.omega, old, old, out, measure};
  const HalfSweep black{1 - level.red, level.omega, old, out, out, measure};
  double change = 0;
  if (is_large(level.layout())) {
    change = sweep_as_wavefront(level, kernels, threads, red, black);
  } else {
    const Equation equation = level.equation();
    change = kernels.relax(equation, red, {0, level.layout().lines});
    change += kernels.relax(equation, black, {0, level.layout().lines});
  }
  if (!in_place) std::swap(level.u, level.scratch);
  return change;
}

}  // namespace wicker::multigrid
