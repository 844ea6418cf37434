// Users' text and our numbers, made safe for each kind of output.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wicker::tools {

/// For a terminal: control characters, which could move the cursor or reorder a line, are spelt out.
[[nodiscard]] std::string printable(std::string_view text);

/// A cell that a spreadsheet shows as text: quoted if need be, and never a formula.
[[nodiscard]] std::string csv_text(std::string_view text);
/// Every digit; empty for NaN and infinity.
[[nodiscard]] std::string csv_number(double number);
/// Joins cells that csv_text or csv_number made, and ends the line.
[[nodiscard]] std::string csv_row(const std::vector<std::string>& cells);

[[nodiscard]] std::string to_json(std::string_view text);
/// Every digit; null for NaN and infinity.
[[nodiscard]] std::string to_json(double number);

template <std::integral Integer>
[[nodiscard]] std::string to_json(Integer value) {
  if constexpr (std::same_as<Integer, bool>) {
    return value ? "true" : "false";
  } else {
    return std::to_string(value);
  }
}

template <class Entry>
[[nodiscard]] std::string to_json(const std::optional<Entry>& entry) {
  return entry ? to_json(*entry) : "null";
}

template <class Entry>
[[nodiscard]] std::string to_json(const std::vector<Entry>& entries) {
  std::string text = "[";
  for (const Entry& entry : entries) text.append(text.size() > 1 ? ", " : "").append(to_json(entry));
  return text + ']';
}

/// An object on one line, with its members in the order in which they are added.
class JsonObject {
 public:
  template <class Entry>
  JsonObject& add(std::string_view key, const Entry& value) {
    members_.append(members_.empty() ? "" : ", ").append(to_json(key)).append(": ").append(to_json(value));
    return *this;
  }

  [[nodiscard]] std::string text() const { return '{' + members_ + '}'; }
  [[nodiscard]] std::string line() const { return text() + '\n'; }

  friend std::string to_json(const JsonObject& object) { return object.text(); }

 private:
  std::string members_;
};

}  // namespace wicker::tools
