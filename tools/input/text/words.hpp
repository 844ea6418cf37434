// Small operations on UTF-8 text. None depends on the user's locale.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace wicker::tools {

[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
[[nodiscard]] constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }
[[nodiscard]] constexpr bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}

[[nodiscard]] bool is_ascii(std::string_view text);

struct CodePoint {
  char32_t value = 0;
  std::size_t bytes = 0;  ///< 0 when the text does not start with valid UTF-8.
};
[[nodiscard]] CodePoint first_code_point(std::string_view text);

[[nodiscard]] std::size_t terminal_columns(char32_t c);

/// Without blanks at either end, non-breaking and zero-width ones included.
[[nodiscard]] std::string_view trim(std::string_view text);

/// Bounds the memory of one trade, and is far above what a trade within the other limits needs.
inline constexpr std::size_t max_values_per_trade = 2'000'000;

/// The trimmed pieces between separators. A space as the separator stands for any run of blanks. It stops at
/// one piece more than a trade may hold.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);

/// Equal for two names that differ only in letter case, in the blanks around and between their words, or in
/// how the accents of Latin letters are encoded.
[[nodiscard]] std::u32string folded(std::string_view name);

/// In lower case, without blanks, hyphens and underscores: "Worst-Of" is "worstof".
[[nodiscard]] std::string keyword(std::string_view text);

/// The insertions, deletions, replacements and swaps of neighbours that turn one short word into the other.
[[nodiscard]] std::size_t edit_distance(std::string_view a, std::string_view b);

/// Whether one keyword is worth suggesting for the other: at most a third of its letters differ.
[[nodiscard]] bool is_near(std::string_view word, std::string_view known);

/// The ways in which programs write a missing value: nothing, NA, #N/A, NaN, null, None, a point or a dash.
[[nodiscard]] bool is_missing(std::string_view cell);

/// "a, b or c".
[[nodiscard]] std::string one_of(const std::vector<std::string_view>& words);

/// The text in quotes for a message, cut short if it is long.
[[nodiscard]] std::string in_quotes(std::string_view text);

}  // namespace wicker::tools
