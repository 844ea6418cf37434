#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include <wicker/trade.hpp>

#include "tools/input/fields/keys.hpp"
#include "tools/input/trade/time_reader.hpp"

namespace wicker::tools {

/// Reads the entries of one field as numbers, times and curves. Throws InputError.
struct FieldReader {
  FieldKey key;
  DecimalMark mark;
  TimeReader* clock;

  [[nodiscard]] double number(const Value& value, const Field& field) const;
  [[nodiscard]] Time time(const Value& value, const Field& field) const;
  [[nodiscard]] std::vector<double> numbers(const Value& value, const Field& field) const;
  [[nodiscard]] std::vector<Time> times(const Value& value, const Field& field) const;
  [[nodiscard]] Curve curve(const Value& value, const Field& field) const;
  [[nodiscard]] Dividends dividends(const Value& value, const Field& field) const;
};

/// The members of an object with known keys, in any letter case. "dates" stands for "times".
class Members {
 public:
  /// Throws InputError for another key, and for one that is given twice.
  Members(const Value::Object& object, std::initializer_list<std::string_view> keys, const Field& field);

  /// Null if it is absent.
  [[nodiscard]] const Value* find(std::string_view key) const;
  [[nodiscard]] const Value& required(std::string_view key) const;

 private:
  const Value::Object& object_;
  const Field& field_;
};

/// True or false, also as yes, no, 1 or 0. Empty for anything else.
[[nodiscard]] std::optional<bool> truth_of(const Value& value);

/// Null, NaN, or one of the words for them.
[[nodiscard]] bool is_null_entry(const Value& value);

/// The entries of a list, or of a text that holds one, or else the value itself.
[[nodiscard]] Value::List entries_of(const Value& value, const Field& field);

/// The names in a list, or in a text that `may_be_list` and is otherwise one name.
[[nodiscard]] std::vector<std::string> read_names(const Value& value, bool may_be_list, const Field& field);

/// Calls `read(entry, field[k])` on each entry of a list.
template <class Read>
[[nodiscard]] auto read_each(const Value::List& list, const Field& field, Read read) {
  std::vector<decltype(read(list[0], field))> entries;
  entries.reserve(list.size());
  for (std::size_t k = 0; k < list.size(); ++k) entries.push_back(read(list[k], field[k]));
  return entries;
}

}  // namespace wicker::tools
