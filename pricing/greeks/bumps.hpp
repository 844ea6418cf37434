// The Greeks that the adjoint cannot see are differences of values in changed markets. Each grid of a
// combination marches those too, with the same nodes and steps, so the differences are smooth and have an
// error estimate.
#pragma once

#include <memory>
#include <vector>

#include "pricing/greeks/outputs.hpp"

namespace wicker::pricing {

/// Those of the wanted Greeks that the adjoint gives. Where something happens before maturity, a shift of a
/// vol curve changes the diffusion as well as U, and so does a correlation once the curves differ in shape.
/// Under a smile every input may change the drift. A factor that stands still today hides gamma and theta.
[[nodiscard]] GreekSet adjoint_greeks(const Model& model, GreekSet wanted);

/// A changed market, and what its value adds to the outputs.
struct Bump {
  struct Term {
    std::size_t output;
    double weight;
  };

  std::unique_ptr<Model> model;
  std::vector<Term> terms;
};

/// The bumps for the outputs that the adjoint does not give. They all take the same steps.
[[nodiscard]] std::vector<Bump> plan_bumps(const Model& model, const Outputs& outputs);

}  // namespace wicker::pricing
