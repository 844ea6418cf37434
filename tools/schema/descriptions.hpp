// The files that repeat the table of fields. The target `describe_fields` rewrites them.
#pragma once

#include <string>
#include <string_view>

namespace wicker::tools {

// From the root of the project.
inline constexpr std::string_view schema_path = "data/trade.schema.json";
inline constexpr std::string_view stub_path = "tools/python/wicker/__init__.pyi";

[[nodiscard]] std::string trade_schema();

/// The stub with a keyword for each field between its two marks. Throws std::runtime_error if it lacks them.
[[nodiscard]] std::string with_field_keywords(std::string stub);

}  // namespace wicker::tools
