#pragma once

#include "multigrid/solver/mesh.hpp"

namespace wicker::multigrid {

/// b of A u = b: the source, plus the terms that eliminating the boundary data leaves.
void load_right_hand_side(const BoundaryValueProblem& problem, const Mesh& mesh, Field& rhs, int threads = 1);

/// A singular problem has a solution only if b has mean 0. Adds the constant that makes it so, and returns
/// it. If `strict`, throws when that constant is too large to be an error of the discretisation.
double make_compatible(const Mesh& mesh, Field& rhs, bool strict);

}  // namespace wicker::multigrid
