#pragma once

#include "tools/input/market/correlation_table.hpp"
#include "tools/input/text/text_stream.hpp"

namespace wicker::tools {

/// Finds the matrix in a delimited file: with labels on either side, both or neither, whole or one triangle,
/// and with titles above and notes below; or as one pair a row. Throws InputError when there is none.
[[nodiscard]] CorrelationTable read_correlation_file(TextStream& stream);

}  // namespace wicker::tools
