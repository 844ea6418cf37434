// How a payoff combines its legs. A new payoff starts here.
#pragma once

#include <span>

#include <wicker/trade.hpp>

#include "multigrid/kernels/dispatch.hpp"

namespace wicker::pricing {

/// The legs of a geometric basket have already been multiplied into one.
enum class Underlying { sum, largest, smallest };

[[nodiscard]] Underlying underlying_of(Payoff payoff);

/// How fast the log of the ratio of two legs changes from cell to cell, which is the width over which the
/// ridge where they meet is smoothed. Its square, for pair p at slot j of a line, is across[p] + along[p] x
/// cells[j]. The pair of legs i > l has p = i (i - 1) / 2 + l.
struct RidgeWidths {
  const double* across = nullptr;  ///< Null leaves ridges sharp.
  const double* along = nullptr;
  const double* cells = nullptr;
};

/// Returns the underlying, and replaces each leg by the derivative with respect to its logarithm. Legs that
/// tie share it equally. This is the plain twin of evaluate_line, for slot 0.
double combine_and_differentiate(Underlying underlying, std::span<double> legs,
                                 const RidgeWidths& widths = {});

/// One line of a grid, on which leg i is amounts[i] x tables[i x length + j].
struct LegLine {
  Underlying underlying = Underlying::sum;
  std::span<const double> amounts;
  const double* tables = nullptr;  ///< One more follows the legs', with 1 at the nodes and 0 in the padding.
  std::ptrdiff_t length = 0;
  double sign = 1;
  double strike = 0;
  RidgeWidths widths{};
};

/// out = sign x (underlying - strike), with vector instructions.
void evaluate_line(const LegLine& line, double* out,
                   multigrid::InstructionSet set = multigrid::best_instruction_set());

}  // namespace wicker::pricing
