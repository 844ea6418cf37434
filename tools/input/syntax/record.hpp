#pragma once

#include <cstddef>
#include <string>

namespace wicker::tools {

/// Where a trade or a row stands in its file, and why it could not be cut out whole.
struct Record {
  std::size_t first_line = 0;
  std::size_t last_line = 0;
  std::string fault;
};

}  // namespace wicker::tools
