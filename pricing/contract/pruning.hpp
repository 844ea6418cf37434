#pragma once

#include "pde/timeline.hpp"

namespace wicker::pricing {

/// The same timeline with nothing to spare. A field is 0 on the dates by which no weight can have reached it,
/// and is removed if none ever does. So are the levels, events and dates that then change nothing.
[[nodiscard]] pde::Timeline pruned(pde::Timeline timeline);

}  // namespace wicker::pricing
