#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "tools/input/value.hpp"

namespace wicker::tools {

inline constexpr std::size_t max_json_depth = 32;

struct ParsedJson {
  Value value;        ///< After a fault, what came before it.
  std::string fault;  ///< Names the field where there is one. Empty on success.
};

[[nodiscard]] ParsedJson parse_json(std::string_view text);

}  // namespace wicker::tools
