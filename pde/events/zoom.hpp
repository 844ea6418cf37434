// The grid shrinks as time falls, so that its cells stay in proportion to the region that X can have reached.
#pragma once

#include "pde/events/stage.hpp"

namespace wicker::pde {

/// Interpolates the values from the nodes of a period to those of the one before it in time.
void zoom_in(Stage& stage, const Period& later, const Period& earlier, Fields& values);
/// Its transpose.
void zoom_out(Stage& stage, const Period& later, const Period& earlier, Fields& masses);

}  // namespace wicker::pde
