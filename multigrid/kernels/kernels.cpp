#include "multigrid/kernels/kernels.hpp"

#include "multigrid/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "multigrid/kernels/kernels.cpp"
#include <hwy/foreach_target.h>

#include "multigrid/kernels/stencil-inl.hpp"
#include "multigrid/kernels/transfer-inl.hpp"

namespace wicker::multigrid::HWY_NAMESPACE {

const Kernels* kernel_table() {
  static constexpr Kernels table{relax, residual, mark_bound, restrict_lines, add_prolonged, relax_zero};
  return &table;
}

}  // namespace wicker::multigrid::HWY_NAMESPACE

#if HWY_ONCE
namespace wicker::multigrid {

const Kernels& vector_kernels(InstructionSet set) { return *WICKER_DISPATCH(set, kernel_table)(); }

}  // namespace wicker::multigrid
#endif
