#pragma once

#include "pde/combination/combination.hpp"
#include "pricing/model/model.hpp"

namespace wicker::pricing {

/// What the loadings alone say of the grids' surpluses. It keeps the estimate from trusting a surplus that is
/// small by accident, or an axis that matters only together with another. `model` must outlive it.
[[nodiscard]] pde::Prior prior_of(const Model& model);

}  // namespace wicker::pricing
