#pragma once

#include <string_view>

#include <wicker/trade.hpp>

#include "pricing/trade/field.hpp"

namespace wicker::tools {

/// Whether the text has the shape of one date, though perhaps an impossible or an ambiguous one.
[[nodiscard]] bool looks_like_date(std::string_view text);

/// Reads 2027-01-31, 2027/1/31, 20270131, 31.01.2027, 1/31/27, 31-Jan-27 and January 31st, 2027. A time of
/// day may follow, and is dropped. Throws InputError for anything else, and for 01/02/2027.
[[nodiscard]] Date read_date(std::string_view text, const pricing::Field& field);

}  // namespace wicker::tools
