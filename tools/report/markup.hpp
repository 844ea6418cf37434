#pragma once

#include <string>
#include <string_view>

namespace wicker::tools::report {

/// Text that stays text inside an HTML or SVG element or a quoted attribute.
[[nodiscard]] std::string escaped(std::string_view text);

}  // namespace wicker::tools::report
