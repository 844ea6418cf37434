#pragma once

#include <string>
#include <utility>
#include <variant>
#include <vector>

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

}  // namespace wicker::tools
