// The parts of a multigrid method as processes.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include <fmt/format.h>

#include "multigrid/fourier/process/node.hpp"
#include "multigrid/fourier/process/stencil.hpp"

namespace wicker::fourier {
namespace {

using Shift = Harmonics::Shift;

Eigen::Index position_in(const std::vector<Shift>& shifts, const Shift& shift) {
  return std::ranges::lower_bound(shifts, shift) - shifts.begin();
}

/// Keeps the points of one colour. Its mask is (1/c) sum_k exp(2 pi i k (sum_j x_j - colour) / c), whose k-th
/// term shifts a frequency by 2 pi k / c along every axis.
Process colour_mask(int dimension, int spacing, int colour, int colours) {
  const auto symbol = [=](const Frequency&, const Harmonics& basis) {
    const std::vector<Shift> shifts = basis.on_grid(spacing);
    SymbolMatrix matrix = SymbolMatrix::Zero(std::ssize(shifts), std::ssize(shifts));
    for (int k = 0; k < colours; ++k) {
      const auto term = std::polar(1.0 / colours, -2 * std::numbers::pi * k * colour / colours);
      for (Eigen::Index column = 0; Shift shift : shifts) {
        for (int& step : shift) step += k * basis.period() / (spacing * colours);
        matrix(position_in(shifts, basis.alias(shift, spacing)), column++) = term;
      }
    }
    return matrix;
  };
  const Harmonics diagonal(dimension, spacing * colours, {Shift(static_cast<std::size_t>(dimension), 1)});
  return Process(Process::Node{diagonal, spacing, spacing, symbol});
}

/// What a colour's step inverts: the diagonal over omega, and the points of that colour that came before.
Stencil implicit_part(const Stencil& stencil, const Relaxation& method) {
  StencilPoint centre{std::vector<int>(stencil.front().offset.size()), 0};
  Stencil part;
  for (const StencilPoint& point : stencil) {
    const bool same_colour = std::reduce(point.offset.begin(), point.offset.end()) % method.colours == 0;
    const bool earlier = std::lexicographical_compare(point.offset.rbegin(), point.offset.rend(),
                                                      centre.offset.begin(), centre.offset.end());
    if (point.offset == centre.offset) centre.weight += point.weight / method.omega;
    if (!method.jacobi && same_colour && earlier) part.push_back(point);
  }
  if (centre.weight == 0) throw InputError("stencil", "its centre is 0, so no point can be relaxed");
  part.push_back(centre);
  return part;
}

/// N, the approximate inverse of a relaxation: a sweep on A u = f adds N (f - A u).
Process sweep_from_zero(const Stencil& stencil, const Relaxation& method, int spacing) {
  check_range("colours", method.colours, 1, 16);
  if (!(method.omega > 0 && method.omega <= 2)) {
    throw InputError("omega", fmt::format("must be in (0, 2], not {}", method.omega));
  }
  const Process a(stencil, spacing);
  const Process solve = inverse(Process(implicit_part(stencil, method), spacing));
  const auto step = [&](int colour) {
    return colour_mask(a.dimension(), spacing, colour, method.colours) * solve;
  };
  Process sweep = step(0);
  for (int colour = 1; colour < method.colours; ++colour) {
    sweep = step(colour) + (identity(a.dimension(), spacing) - step(colour) * a) * sweep;
  }
  return sweep;
}

/// I + P + ... + P^(terms - 1).
Process geometric_sum(const Process& process, int terms) {
  return mapped(process, [terms](const SymbolMatrix& symbol) {
    SymbolMatrix sum = SymbolMatrix::Identity(symbol.rows(), symbol.cols());
    for (int k = 1; k < terms; ++k) {
      sum = symbol.lazyProduct(sum).eval();
      sum.diagonal().array() += 1;
    }
    return sum;
  });
}

double transfer_eigenvalue(Transfer transfer, const Frequency& theta) {
  double product = 1;
  for (const double angle : theta) {
    double sum = 0;
    for (int offset = 0; const double weight : restriction_weights(transfer)) {
      sum += (offset == 0 ? 1 : 2) * weight * std::cos(offset * angle);
      ++offset;
    }
    product *= sum;
  }
  return product;
}

}  // namespace

Process identity(int dimension, int spacing) {
  return multiplier(dimension, spacing, [](const Frequency&) { return 1.0; });
}

Process high_pass(int dimension) {
  return multiplier(dimension, 1, [](const Frequency& theta) {
    return std::ranges::any_of(theta, [](double angle) { return std::cos(angle) < 1e-12; }) ? 1.0 : 0.0;
  });
}

Process relaxation(const Stencil& stencil, const Relaxation& method, int spacing) {
  const Process a(stencil, spacing);
  return identity(a.dimension(), spacing) - sweep_from_zero(stencil, method, spacing) * a;
}

Process composite_relaxation(const OperatorFactor& first, const OperatorFactor& second) {
  for (const int sweeps : {first.sweeps, second.sweeps})
    check_range("sweeps of a factor", sweeps, 1, most_sweeps);
  const Process r1 = power(relaxation(first.stencil, first.method), first.sweeps);
  const Process r2 = relaxation(second.stencil, second.method);
  // Livne and Brandt's eq. 33 with N = (I - R2^nu) inverse(A2) summed sweep by sweep, which is regular at 0.
  const Process one_sweep = sweep_from_zero(second.stencil, second.method, 1);
  const Process a2(second.stencil);
  return power(r2, second.sweeps) + geometric_sum(r2, second.sweeps) * one_sweep * r1 * a2;
}

Process restriction(int dimension, Transfer transfer, int spacing) {
  const auto symbol = [=](const Frequency& theta, const Harmonics& basis) {
    const std::vector<Shift> fine = basis.on_grid(spacing);
    const std::vector<Shift> coarse = basis.on_grid(2 * spacing);
    SymbolMatrix matrix = SymbolMatrix::Zero(std::ssize(coarse), std::ssize(fine));
    for (Eigen::Index column = 0; const Shift& shift : fine) {
      matrix(position_in(coarse, basis.alias(shift, 2 * spacing)), column++) =
          transfer_eigenvalue(transfer, basis.shifted(theta, shift, spacing));
    }
    return matrix;
  };
  check_range("dimension", dimension, 1, 8);
  check_range("spacing", spacing, 1, 64);
  std::vector<Shift> along_axes(static_cast<std::size_t>(dimension),
                                Shift(static_cast<std::size_t>(dimension)));
  for (std::size_t axis = 0; axis < along_axes.size(); ++axis) along_axes[axis][axis] = 1;
  return Process(Process::Node{Harmonics(dimension, 2 * spacing, along_axes), 2 * spacing, spacing, symbol});
}

Process interpolation(int dimension, Transfer transfer, int spacing) {
  const Process adjoint = restriction(dimension, transfer, spacing);
  return Process(Process::Node{adjoint.node().harmonics, spacing, 2 * spacing,
                               [adjoint](const Frequency& theta, const Harmonics& basis) {
                                 return SymbolMatrix(adjoint.node().symbol(theta, basis).adjoint());
                               }});
}

Process coarse_grid_correction(const Process& fine, const Process& coarse, Transfer transfer) {
  const int d = fine.dimension();
  const int spacing = fine.node().row_spacing;
  return identity(d, spacing) -
         interpolation(d, transfer, spacing) * inverse(coarse) * restriction(d, transfer, spacing) * fine;
}

}  // namespace wicker::fourier
