#include "multigrid/cycle/pass.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "multigrid/cycle/parallel.hpp"
#include "multigrid/cycle/wavefront.hpp"
#include "multigrid/variants/variant_pass.hpp"

namespace wicker::multigrid {
namespace {

/// For a grid that stays in the cache: each step covers it before the next begins.
double run_step_by_step(Level& level, const Pass& pass, Workspace& workspace) {
  const Kernels& kernels = *workspace.kernels;
  const Equation equation = level.equation();
  const LineRange all{0, level.layout().lines};
  const bool shortcut = relaxes_zero(level, pass);
  if (pass.from_zero && !shortcut) level.u.fill(0);
  if (const Level* coarse = pass.correct_from) {
    kernels.add_prolonged(workspace.transfer(level, *coarse, 0), coarse->u.data(), level.bound(),
                          level.u.data(), all);
  }
  const bool in_place = !level.stencil.couples_one_colour();
  double change = 0;
  for (int n = 1; n <= pass.sweeps; ++n) {
    const auto [red, black] = level.half_sweeps(level.u.data(), (in_place ? level.u : level.scratch).data(),
                                                pass.measure == Measure::change && n == pass.sweeps);
    if (shortcut && n == 1) {
      kernels.relax_zero(equation, red, all);
    } else {
      change = kernels.relax(equation, red, all);
    }
    change += kernels.relax(equation, black, all);
    if (!in_place) std::swap(level.u, level.scratch);
  }
  double* scratch = level.scratch.data();
  const bool needs_residual = pass.restrict_to != nullptr || pass.measure == Measure::residual;
  const double squares = needs_residual ? kernels.residual(equation, level.u.data(), scratch, all) : 0;
  if (Level* coarse = pass.restrict_to) {
    const Transfer transfer = workspace.transfer(level, *coarse, 0);
    kernels.restrict_lines(transfer, scratch, {coarse->rhs.data()}, all);
    if (level.constraint == Constraint::penalty) {
      kernels.restrict_lines(transfer, level.field.data(), {coarse->field.data()}, all);
    } else if (level.constraint != Constraint::none) {
      kernels.mark_bound(equation, level.u.data(), scratch, all);
      kernels.restrict_lines(transfer, scratch, {coarse->field.data(), bound_penalty}, all);
    }
  }
  return pass.measure == Measure::residual ? std::sqrt(squares) : change;
}

}  // namespace

Workspace::Workspace(const Layout& finest, int thread_count)
    : threads(thread_count), chunk_start_(transfer_workspace(finest)), per_thread_(chunk_start_) {
  const bool shared = is_large(finest) && finest.axes > 1;
  if (shared) {
    per_thread_ += std::max(chunk_doubles, finest.line_length()) + max_lanes;
    sums.resize(2 * static_cast<std::size_t>(finest.slabs()));
  }
  buffers_ = Field((shared ? threads : 1) * per_thread_);
}

double run_pass(Level& level, const Pass& pass, Workspace& workspace) {
  return level.sweep || level.transfer ? run_variant_pass(level, pass, workspace)
                                       : run_tuned_pass(level, pass, workspace);
}

double run_tuned_pass(Level& level, const Pass& pass, Workspace& workspace) {
  return is_large(level.layout()) && level.layout().axes > 1 ? run_wavefront(level, pass, workspace)
                                                             : run_step_by_step(level, pass, workspace);
}

double store_residual(Level& level, Workspace& workspace) {
  return sum_over_lines(level.layout(), workspace.threads, [&](LineRange lines, int /*thread*/) {
    return workspace.kernels->residual(level.equation(), level.u.data(),
                                       &level.scratch[lines.first * level.layout().line_length()], lines);
  });
}

}  // namespace wicker::multigrid
