#pragma once

#include "tools/book/request.hpp"
#include "tools/book/workforce.hpp"
#include "tools/input/book_reader.hpp"

namespace wicker::tools {

/// Throws InputError, naming the flag, if `path` is the book or a file that it names. Call it before reading.
void protect_inputs(BookReader& book, const std::string& flag, const std::string& path);

/// Prices every trade and writes the results. Throws when the book cannot be read or the results written.
[[nodiscard]] ExitStatus price_all(BookReader& book, const PriceRequest& request, Workforce& workforce);

}  // namespace wicker::tools
