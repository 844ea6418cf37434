// How stencils and relaxations are written on the command line.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <wicker/fourier.hpp>

namespace wicker::tools::lfa {

struct Operator {
  fourier::Stencil stencil;
  /// The same derivatives on a grid of twice the mesh width. Known only for the named operators.
  std::optional<fourier::Stencil> rediscretised{};
};

/// One of
///   laplace, laplace4, biharmonic     with one coefficient per axis;
///   "0,-1,0; -1,4,-1; 0,-1,0"         a picture with odd sides, top row first, and `|` between planes;
///   "0,0=4; 1,0=-1; ..."              offsets and weights, in any dimension.
[[nodiscard]] Operator parse_operator(const std::string& field, std::string_view text,
                                      const std::vector<double>& coefficients);

/// jacobi, lexicographic (lex), red-black (rb) or N-colour. The last two may end in -jacobi.
[[nodiscard]] fourier::Relaxation parse_relaxation(std::string_view text, double omega);

}  // namespace wicker::tools::lfa
