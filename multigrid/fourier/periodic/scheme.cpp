#include "multigrid/fourier/periodic/scheme.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "multigrid/fourier/process/stencil.hpp"

namespace wicker::fourier {

using Field = PeriodicGrid::Field;

Scheme product_scheme(const Stencil& stencil, const std::vector<Relaxation>& methods) {
  if (methods.empty() || methods.size() > most_sweeps)
    throw InputError("relaxation", "needs 1 to 100 methods");
  Process sweep = relaxation(stencil, methods.front());
  for (const Relaxation& method : std::span(methods).subspan(1)) sweep = relaxation(stencil, method) * sweep;
  return {stencil, sweep, [=](const PeriodicGrid& grid, Field& u) {
            for (const Relaxation& method : methods) grid.relax(stencil, method, Field(grid.size()), u);
          }};
}

Scheme composite_scheme(const OperatorFactor& first, const OperatorFactor& second) {
  return {compose(first.stencil, second.stencil), composite_relaxation(first, second),
          [=](const PeriodicGrid& grid, Field& u) {
            Field y = grid.apply(second.stencil, u);
            for (int k = 0; k < first.sweeps; ++k)
              grid.relax(first.stencil, first.method, Field(grid.size()), y);
            for (int k = 0; k < second.sweeps; ++k) grid.relax(second.stencil, second.method, y, u);
          }};
}

Process two_grid(const Scheme& scheme, const TwoGridCycle& cycle) {
  check_range("sweeps", cycle.sweeps, 0, most_sweeps);
  const Process a(scheme.stencil);
  const int d = a.dimension();
  const Process coarse = cycle.coarse ? Process(*cycle.coarse, 2)
                                      : restriction(d, cycle.transfer) * a * interpolation(d, cycle.transfer);
  return coarse_grid_correction(a, coarse, cycle.transfer) * power(scheme.sweep, cycle.sweeps);
}

double observed_smoothing(const Scheme& scheme, int sweeps, const PeriodicGrid& grid) {
  const double factor = grid.asymptotic_factor([&](Field& u) {
    for (int k = 0; k < sweeps; ++k) scheme.run(grid, u);
    u = grid.high_frequencies(u);
  });
  return std::pow(factor, 1.0 / sweeps);
}

double observed_two_grid(const Scheme& scheme, const TwoGridCycle& cycle, const PeriodicGrid& grid) {
  const auto coarse_operator = [&](const Field& values) {
    if (cycle.coarse) return grid.coarse().apply(*cycle.coarse, values);
    return grid.to_coarse(cycle.transfer,
                          grid.apply(scheme.stencil, grid.from_coarse(cycle.transfer, values)));
  };
  // With no boundary to fix it, the constant is no error if A annihilates it.
  const bool singular = stencil_symbol(scheme.stencil, std::vector<double>(grid.point(0).size())) == 0.0;
  return grid.asymptotic_factor([&](Field& u) {
    for (int k = 0; k < cycle.sweeps; ++k) scheme.run(grid, u);
    const Field defect = grid.to_coarse(cycle.transfer, grid.apply(scheme.stencil, u));
    const Field correction = grid.from_coarse(cycle.transfer, grid.coarse().solve(coarse_operator, defect));
    std::ranges::transform(u, correction, u.begin(), std::minus{});
    const double mean = singular ? std::reduce(u.begin(), u.end()) / static_cast<double>(u.size()) : 0;
    for (double& value : u) value -= mean;
  });
}

}  // namespace wicker::fourier
