#pragma once

#include <vector>

#include "tools/input/fields/keys.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

/// Where the value of a field comes from. An earlier one wins over a later one.
enum class Origin {
  flag,
  file,
  doubtful_column,  ///< It may be the desk's own, so it counts only within the field's scope.
};

/// What a trade says about one field.
struct Given {
  FieldKey key{};
  Origin origin = Origin::file;
  const Member* member = nullptr;
  const Member* twin = nullptr;  ///< Another member of the same origin for the same field.
  Value unpacked{};              ///< The structure that a text in brackets spells.

  [[nodiscard]] const Value& value() const { return unpacked.is_null() ? member->value : unpacked; }
  [[nodiscard]] bool is_set() const;
  [[nodiscard]] bool is_percentage() const;

  /// Reads any brackets. Throws InputError for broken ones, and for a twin.
  void unpack();
};

/// The members of a trade, sorted by field. They must outlive it.
class GivenFields {
 public:
  /// Throws InputError for an unknown field. Unpacks all but doubtful columns.
  void add(const Value::Object& members, Origin origin);

  [[nodiscard]] Given& operator[](const FieldInfo& field) { return fields_[index_of(field)]; }
  [[nodiscard]] const Given& operator[](const FieldInfo& field) const { return fields_[index_of(field)]; }
  [[nodiscard]] const Given& operator[](std::string_view name) const { return (*this)[field_named(name)]; }

  /// The decimal mark that the numbers from the file show, or else `presumed`.
  [[nodiscard]] DecimalMark decimal_mark(DecimalMark presumed) const;

 private:
  static std::size_t index_of(const FieldInfo& field) {
    return static_cast<std::size_t>(&field - trade_fields().data());
  }

  std::vector<Given> fields_ = std::vector<Given>(trade_fields().size());
};

}  // namespace wicker::tools
