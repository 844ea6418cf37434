// Local Fourier analysis: what a relaxation does to each frequency of the error on an infinite grid.
// Every function throws wicker::InputError for bad input.
#pragma once

#include <complex>
#include <memory>
#include <vector>

#include <wicker/error.hpp>

namespace wicker::fourier {

// ---- Red-black smoothing in closed form: fast in any dimension.

/// Omega-red-black Jacobi on sigma - sum c_i d_i^2 with unit mesh width, in any dimension
/// (bin Zubair, Oosterlee and Wienands 2006, section 5).
struct SmoothingProblem {
  std::vector<double> coefficients{};  ///< c_i = eps_i / h_i^2, one per axis.
  /// 1, 2 or 4, per axis or one for all. With 1 everywhere no coarser grid follows: every frequency counts.
  std::vector<int> coarsening{2};
  int order = 2;   ///< Of the stencil: 2 or 4.
  int sweeps = 1;  ///< Per cycle. Factors are per sweep.
  double sigma = 0;
};

struct OptimalSmoothing {
  double mu_1 = 0;  ///< The smoothing factor at omega = 1.
  double omega_opt = 0;
  double mu_opt = 0;
  double omega_ub = 0;  ///< 2 / (1 + sqrt(1 - mu_1)): near omega_opt for one sweep at order 2.
};

/// mu(omega): the worst factor by which a sweep shrinks the frequencies that the coarser grid cannot see.
[[nodiscard]] double smoothing_factor(const SmoothingProblem& problem, double omega);

/// Minimises mu(omega) over 0 < omega < 2.
[[nodiscard]] OptimalSmoothing optimal_smoothing(const SmoothingProblem& problem);

// ---- General processes, as an algebra of operators (Livne and Brandt). A two-grid cycle reads
//      S * (I - P * inverse(Ac) * R * A) * S.

struct StencilPoint {
  std::vector<int> offset{};  ///< One entry per axis.
  double weight = 0;
};
using Stencil = std::vector<StencilPoint>;

/// -sum c_i d_i^2 with unit mesh width, of order 2 or 4.
[[nodiscard]] Stencil laplacian(const std::vector<double>& coefficients, int order = 2);

/// The stencil of one operator applied after the other: the biharmonic from two Laplacians.
[[nodiscard]] Stencil compose(const Stencil& outer, const Stencil& inner);

/// What a process does to the modes exp(i theta . x) that it couples.
struct Symbol {
  std::vector<std::vector<double>> row_frequencies{};     ///< Of the result, on the finest grid's scale.
  std::vector<std::vector<double>> column_frequencies{};  ///< Of the argument. The first is theta.
  std::vector<std::vector<std::complex<double>>> entries{};
};

/// A linear map between functions on infinite grids that repeats itself every period() points: a c-process.
/// A grid's spacing is its mesh width in units of the finest. Immutable, and cheap to copy.
class Process {
 public:
  /// A stencil applied on the grid of the given spacing.
  explicit Process(const Stencil& stencil, int spacing = 1);

  [[nodiscard]] int dimension() const;
  [[nodiscard]] int period() const;
  /// Throws where the process inverts something singular, as a coarse-grid correction does at theta = 0.
  [[nodiscard]] Symbol symbol(const std::vector<double>& theta) const;

  struct Node;  ///< Opaque.
  explicit Process(Node node);
  [[nodiscard]] const Node& node() const { return *node_; }

 private:
  std::shared_ptr<const Node> node_;
};

[[nodiscard]] Process operator+(const Process& left, const Process& right);
[[nodiscard]] Process operator-(const Process& left, const Process& right);
/// `right` acts first.
[[nodiscard]] Process operator*(const Process& left, const Process& right);
[[nodiscard]] Process operator*(double scale, const Process& process);
[[nodiscard]] Process power(const Process& process, int exponent);
[[nodiscard]] Process inverse(const Process& process);

[[nodiscard]] Process identity(int dimension, int spacing = 1);
/// The ideal coarse-grid correction: keeps the frequencies with some |theta_i| >= pi / 2.
[[nodiscard]] Process high_pass(int dimension);

/// A sweep visits the points whose coordinates sum to 0, 1, ..., colours - 1 (mod colours) in turn. So the
/// default is lexicographic Gauss-Seidel, in which the first axis runs fastest; two colours are red-black.
struct Relaxation {
  int colours = 1;
  bool jacobi = false;  ///< Update the points of a colour all at once, not lexicographically.
  double omega = 1;
};

/// What one sweep does to the error.
[[nodiscard]] Process relaxation(const Stencil& stencil, const Relaxation& method, int spacing = 1);

/// One factor of a product of operators, with its relaxation.
struct OperatorFactor {
  Stencil stencil{};
  Relaxation method{};
  int sweeps = 1;
};

/// What composite relaxation of A1 A2 u = f does to the error: set y = A2 u, relax A1 y = f, relax A2 u = y.
[[nodiscard]] Process composite_relaxation(const OperatorFactor& first, const OperatorFactor& second);

/// An interpolation and its adjoint; that of linear interpolation is full weighting.
enum class Transfer { linear, cubic };

/// From the grid of the given spacing to that of twice the spacing, and back.
[[nodiscard]] Process restriction(int dimension, Transfer transfer, int spacing = 1);
[[nodiscard]] Process interpolation(int dimension, Transfer transfer, int spacing = 1);

/// I - P inverse(coarse) R fine.
[[nodiscard]] Process coarse_grid_correction(const Process& fine, const Process& coarse, Transfer transfer);

// Suprema over a lattice of `samples` frequencies per axis, a multiple of 4, less those at which the symbol
// is singular. 0 chooses the lattice by the dimension, and also looks close beside those. The L2 versions
// take the norm of the symbol in place of its spectral radius, and so bound a single application.

[[nodiscard]] double convergence_factor(const Process& process, int samples = 0);
[[nodiscard]] double l2_convergence_factor(const Process& process, int samples = 0);
/// Per sweep: the convergence factor of high_pass * power(sweep, sweeps), to the power 1 / sweeps.
[[nodiscard]] double smoothing_factor(const Process& sweep, int sweeps = 1, int samples = 0);
[[nodiscard]] double l2_smoothing_factor(const Process& sweep, int sweeps = 1, int samples = 0);

}  // namespace wicker::fourier
