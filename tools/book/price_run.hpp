#pragma once

#include "tools/book/request.hpp"
#include "tools/book/workforce.hpp"
#include "tools/input/book_reader.hpp"

namespace wicker::tools {

/// Prices every trade and writes the results. Throws when the book cannot be read or the results written.
[[nodiscard]] ExitStatus price_all(BookReader& book, const PriceRequest& request, Workforce& workforce);

}  // namespace wicker::tools
