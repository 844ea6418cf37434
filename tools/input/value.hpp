#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "pricing/trade/field.hpp"

namespace wicker::tools {

struct Member;

/// What a JSON value, a row of a book, a set of flags or a Python call holds, before it has any meaning.
/// Null stands for a field that was not given.
struct Value {
  using List = std::vector<Value>;
  using Object = std::vector<Member>;  ///< In the order given, with any duplicates.

  std::variant<std::monostate, bool, double, std::string, List, Object> data;

  [[nodiscard]] bool is_null() const { return data.index() == 0; }
  // Each is null when the value is of another kind.
  [[nodiscard]] const double* number() const { return std::get_if<double>(&data); }
  [[nodiscard]] const std::string* text() const { return std::get_if<std::string>(&data); }
  [[nodiscard]] const List* list() const { return std::get_if<List>(&data); }
  [[nodiscard]] const Object* object() const { return std::get_if<Object>(&data); }
};

struct Member {
  std::string key;
  Value value;
};

/// Text as it is, and a number as it would be typed. Throws InputError for anything else.
[[nodiscard]] std::string read_text(const Value& value, const pricing::Field& field);

/// Throws InputError, saying what was wanted and what the value is instead.
[[noreturn]] void refuse_kind(const Value& value, std::string_view wanted, const pricing::Field& field);

/// Calls `use` with every text in the value, however deep.
template <class Use>
void for_each_text(const Value& value, const Use& use) {
  if (const std::string* text = value.text()) use(*text);
  if (const Value::List* list = value.list()) {
    for (const Value& entry : *list) for_each_text(entry, use);
  }
  if (const Value::Object* object = value.object()) {
    for (const Member& member : *object) for_each_text(member.value, use);
  }
}

}  // namespace wicker::tools
