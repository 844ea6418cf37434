#include "tools/input/value.hpp"

#include <array>

#include <fmt/format.h>

namespace wicker::tools {

void refuse_kind(const Value& value, std::string_view wanted, const pricing::Field& field) {
  constexpr std::array<std::string_view, 6> kinds{"null", "true or false", "a number",
                                                  "text", "a list",        "an object"};
  field.refuse("must be {}, not {}", wanted, kinds[value.data.index()]);
}

std::string read_text(const Value& value, const pricing::Field& field) {
  if (const double* number = value.number()) return fmt::format("{}", *number);
  if (value.text() == nullptr) refuse_kind(value, "text", field);
  return *value.text();
}

}  // namespace wicker::tools
