#pragma once

#include "pricing/model/model.hpp"

namespace wicker::pricing {

struct Bounds {
  double lower = 0;
  double upper = 0;
};

/// What the value of the model's problem lies between, whatever the vols and correlations.
[[nodiscard]] Bounds bounds_of(const Model& model);

}  // namespace wicker::pricing
