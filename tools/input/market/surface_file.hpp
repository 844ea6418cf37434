#pragma once

#include <string>

#include "tools/input/text/text_stream.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

struct SurfaceFile {
  Value quotes;            ///< As they would be written in JSON. Dates and tenors are still text.
  std::string assumption;  ///< How it was read, unless the file leaves no doubt.
};

/// Reads a table of implied vols with strikes or moneyness down the side and times along the top, or the
/// other way round. The corner names the side, as in "strike", or both, as in "expiry/moneyness". Throws
/// InputError.
[[nodiscard]] SurfaceFile read_surface_file(TextStream& stream);

}  // namespace wicker::tools
