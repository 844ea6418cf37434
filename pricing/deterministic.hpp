// Values that need no grid.
#pragma once

#include "pricing/greeks/outputs.hpp"

namespace wicker::pricing {

/// The outputs for exercise today.
[[nodiscard]] std::vector<double> immediate_outputs(const Model& model, const Outputs& outputs);

/// The outputs when nothing is random: the holder takes the best of the times that are allowed.
[[nodiscard]] std::vector<double> deterministic_outputs(const Model& model, const Outputs& outputs);

}  // namespace wicker::pricing
