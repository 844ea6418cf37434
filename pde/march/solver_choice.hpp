#pragma once

namespace wicker::pde {

/// Benchmarks turn parts of the method off, to show what each buys.
enum class SolverChoice { tuned, unit_omega, full_coarsening, smoother_only };

}  // namespace wicker::pde
