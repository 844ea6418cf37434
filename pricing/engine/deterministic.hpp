// Values that need no grid.
#pragma once

#include "pricing/greeks/sensitivities.hpp"

namespace wicker::pricing {

struct PathValue {
  double price = 0;
  Sensitivities sensitivities;
  std::vector<double> tallies;
};

/// Today's choice takes its alternative.
[[nodiscard]] PathValue value_if_ended_today(const Model& model);

/// The whole contract, today's dates too, on the one path that there is when nothing is random.
[[nodiscard]] PathValue value_on_forward_path(const Model& model);

}  // namespace wicker::pricing
