#include "tools/output/escape.hpp"

#include <cmath>
#include <cstdint>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

bool is_control(char32_t c) {
  const bool reorders_or_breaks = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  return c < 0x20 || (c >= 0x7F && c <= 0x9F) || reorders_or_breaks;
}

/// Copies text with its control characters as JSON spells them, and a backslash before any of `also`.
std::string with_escapes(std::string_view text, std::string_view also) {
  std::string result;
  while (!text.empty()) {
    const CodePoint c = first_code_point(text);
    if (c.bytes == 0) {
      result += "\uFFFD";
    } else if (c.value == '\n' || c.value == '\t') {
      result += c.value == '\n' ? "\\n" : "\\t";
    } else if (is_control(c.value)) {
      result += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(c.value));
    } else {
      if (contains(also, text.front())) result += '\\';
      result += text.substr(0, c.bytes);
    }
    text.remove_prefix(std::max<std::size_t>(c.bytes, 1));
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) { return with_escapes(text, ""); }

std::string csv_text(std::string_view text) {
  std::string cell = printable(text);  // So a row is always one line.
  const std::string_view visible = trim(cell);
  if (!visible.empty() && contains("=+-@", visible.front())) cell.insert(0, 1, '\'');
  if (cell.find_first_of("\",;") == std::string::npos && trim(cell).size() == cell.size()) return cell;
  std::string quoted = "\"";
  for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string csv_number(double number) {
  return std::isfinite(number) ? fmt::format("{}", number + 0.0) : "";  // Adding 0 turns -0 into 0.
}

std::string csv_row(const std::vector<std::string>& cells) {
  return fmt::format("{}\n", fmt::join(cells, ","));
}

std::string to_json(std::string_view text) { return '"' + with_escapes(text, "\"\\") + '"'; }

std::string to_json(double number) { return std::isfinite(number) ? csv_number(number) : "null"; }

}  // namespace wicker::tools
