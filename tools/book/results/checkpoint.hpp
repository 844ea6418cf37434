// Each line of an --output file ends with a checkpoint: a fingerprint of its trade and of the options, and
// its exit status. So the file alone says what is done, and whether it belongs to this run.
#pragma once

#include <cstddef>
#include <string>

#include "tools/book/request.hpp"
#include "tools/input/book_reader.hpp"

namespace wicker::tools {

[[nodiscard]] std::string checkpoint_of(const BookEntry& entry, const PriceRequest& request,
                                        ExitStatus status);

/// Whether a regular file is empty or starts as our results do, and so is no table of correlations or vols.
[[nodiscard]] bool holds_results(const std::string& path);

/// What an earlier run left in the output file.
struct Resumption {
  std::size_t trades = 0;
  std::size_t bytes = 0;  ///< Without a last line that was cut short.
  ExitStatus status = ExitStatus::success;
};

/// Reads past the trades that the output file already holds. Throws InputError, and leaves the file as it is,
/// when it came from another book or other options.
[[nodiscard]] Resumption resume(BookReader& book, const PriceRequest& request, const BookShape& shape);

}  // namespace wicker::tools
