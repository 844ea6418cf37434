// How U combines its legs.
#pragma once

#include <span>
#include <vector>

#include "multigrid/kernels/dispatch.hpp"

namespace wicker::pricing {

struct Underlying {
  enum class Kind {
    sum,
    largest,
    smallest,
    ranked,   ///< The sum of weights[k] x the k-th largest leg.
    product,  ///< Of leg^weights[i].
  };

  Kind kind = Kind::sum;
  std::vector<double> weights{};
  double constant = 0;  ///< Adds to U.

  /// Whether U has no ridges.
  [[nodiscard]] bool is_smooth() const { return kind == Kind::sum || kind == Kind::product; }
};

/// Returns U, and writes its derivatives by the legs. The largest or smallest legs share it equally if they
/// tie. This is the plain twin of the kernels below.
double combine(const Underlying& underlying, std::span<const double> legs, std::span<double> derivatives);

/// One line of a grid, on which leg i is escrows[i] + amounts[i] x tables[i x length + j].
struct LegLine {
  const Underlying& underlying;
  std::span<const double> amounts;
  const double* escrows = nullptr;
  const double* tables = nullptr;  ///< Positive at the nodes, and 0 in the padding.
  const double* ones = nullptr;    ///< 1 at the nodes, and 0 in the padding.
  std::ptrdiff_t length = 0;
};

/// out = slope x U + constant.
void evaluate_line(const LegLine& line, double slope, double constant, double* out,
                   multigrid::InstructionSet set = multigrid::best_instruction_set());

/// Sums over a line of weight x dU/dleg, by itself and times other things.
struct LegMoments {
  double plain = 0;       ///< Only for a leg with an escrow.
  double random = 0;      ///< Times the leg less its escrow,
  double positioned = 0;  ///< and that times the node's position.
};

/// Writes one entry per leg, and returns the sum of weight x U.
double differentiate_line(const LegLine& line, const double* weights, const double* positions,
                          LegMoments* moments,
                          multigrid::InstructionSet set = multigrid::best_instruction_set());

/// out = exp(slope x positions) x ones.
void exponential_line(double slope, const double* positions, const double* ones, std::ptrdiff_t length,
                      double* out, multigrid::InstructionSet set = multigrid::best_instruction_set());

}  // namespace wicker::pricing
