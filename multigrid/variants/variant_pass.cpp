#include "multigrid/variants/variant_pass.hpp"

#include "multigrid/cycle/parallel.hpp"
#include "multigrid/variants/general_transfer.hpp"

namespace wicker::multigrid {
namespace {

void transfer_generally(const KroneckerMean& map, const MappedFields& fields, Workspace& workspace) {
  for_lines(fields.to, workspace.threads,
            [&](LineRange lines, int thread) { add_mapped(map, fields, lines, workspace.buffers(thread)); });
}

void restrict_generally(Level& fine, Level& coarse, Workspace& workspace) {
  const Layout& layout = fine.layout();
  const auto restrict_to = [&](Field& out, const Field& in, double scale) {
    out.fill(0);
    transfer_generally(fine.transfer->restriction, {layout, coarse.layout(), in.data(), out.data(), scale},
                       workspace);
  };
  store_residual(fine, workspace);
  restrict_to(coarse.rhs, fine.scratch, 1);
  if (fine.constraint == Constraint::penalty) {
    restrict_to(coarse.field, fine.field, 1);
  } else if (fine.constraint != Constraint::none) {
    workspace.kernels->mark_bound(fine.equation(), fine.u.data(), fine.scratch.data(), {0, layout.lines});
    restrict_to(coarse.field, fine.scratch, bound_penalty);
  }
}

}  // namespace

double run_variant_pass(Level& level, const Pass& pass, Workspace& workspace) {
  Pass rest = pass;
  if (level.transfer && pass.correct_from != nullptr) {
    const Level& coarse = *pass.correct_from;
    transfer_generally(level.transfer->interpolation,
                       {coarse.layout(), level.layout(), coarse.u.data(), level.u.data(), 1, level.bound()},
                       workspace);
    rest.correct_from = nullptr;
  }
  if (level.sweep) {
    run_tuned_pass(level, {rest.from_zero, rest.correct_from}, workspace);
    for (int n = 0; n < pass.sweeps; ++n) level.sweep(level);
    rest = {.restrict_to = pass.restrict_to, .measure = pass.measure};
  }
  if (level.transfer) rest.restrict_to = nullptr;
  const double measured = run_tuned_pass(level, rest, workspace);
  if (level.transfer && pass.restrict_to != nullptr) restrict_generally(level, *pass.restrict_to, workspace);
  return measured;
}

}  // namespace wicker::multigrid
