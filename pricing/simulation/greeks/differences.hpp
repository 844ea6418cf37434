#pragma once

#include "pricing/simulation/sampler.hpp"

namespace wicker::pricing::simulation {

/// Adds the Greeks that the options ask for, as differences of prices on common random numbers. One that is
/// noisier than its aim, or is left out, gets a warning.
void add_greeks(const Setting& setting, const Options& options, Sampler& sampler, Result& result);

}  // namespace wicker::pricing::simulation
