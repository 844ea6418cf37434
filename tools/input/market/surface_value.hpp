#pragma once

#include "tools/input/trade/field_reader.hpp"

namespace wicker::tools {

/// An entry of `vols`: a number, a curve, SSVI parameters or quotes. The keys of an object tell which.
[[nodiscard]] Curve read_vols(const FieldReader& reader, const Value& value, const Field& field);

}  // namespace wicker::tools
