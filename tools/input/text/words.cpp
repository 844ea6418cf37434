#include "tools/input/text/words.hpp"

#include <algorithm>
#include <array>
#include <clocale>
#include <cwchar>
#include <cwctype>

namespace wicker::tools {
namespace {

constexpr std::array<std::string_view, 6> wide_blanks{"\u00A0", "\u202F", "\u2009",
                                                      "\u200B", "\u3000", "\uFEFF"};

std::size_t leading_blank(std::string_view text) {
  if (text.empty()) return 0;
  if (static_cast<unsigned char>(text.front()) < 0x80) return is_blank(text.front()) ? 1 : 0;
  for (const std::string_view blank : wide_blanks) {
    if (text.starts_with(blank)) return blank.size();
  }
  return 0;
}

std::size_t trailing_blank(std::string_view text) {
  if (text.empty()) return 0;
  if (static_cast<unsigned char>(text.back()) < 0x80) return is_blank(text.back()) ? 1 : 0;
  for (const std::string_view blank : wide_blanks) {
    if (text.ends_with(blank)) return blank.size();
  }
  return 0;
}

/// The C library's tables of Unicode; null on a system without them.
locale_t unicode_locale() {
  static const auto unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return unicode;
}

char32_t lower_case(char32_t c) {
  if (c < 0x80) return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
  locale_t unicode = unicode_locale();
  return unicode == nullptr ? c : static_cast<char32_t>(towlower_l(static_cast<wint_t>(c), unicode));
}

/// The one character for a small Latin letter and an accent, which macOS saves as two; 0 if there is none.
char32_t composed(char32_t letter, char32_t mark) {
  struct Accent {
    char32_t mark;
    std::u32string_view bare;
    std::u32string_view accented;
  };
  static constexpr auto accents = std::to_array<Accent>({{U'\u0300', U"aeiou", U"àèìòù"},
                                                         {U'\u0301', U"aceilnorsuyz", U"áćéíĺńóŕśúýź"},
                                                         {U'\u0302', U"aceghijosuwy", U"âĉêĝĥîĵôŝûŵŷ"},
                                                         {U'\u0303', U"ainou", U"ãĩñõũ"},
                                                         {U'\u0304', U"aeiou", U"āēīōū"},
                                                         {U'\u0306', U"aegiou", U"ăĕğĭŏŭ"},
                                                         {U'\u0307', U"cegz", U"ċėġż"},
                                                         {U'\u0308', U"aeiouy", U"äëïöüÿ"},
                                                         {U'\u030A', U"au", U"åů"},
                                                         {U'\u030B', U"ou", U"őű"},
                                                         {U'\u030C', U"cdelnrstz", U"čďěľňřšťž"},
                                                         {U'\u0327', U"cgklnrst", U"çģķļņŗşţ"},
                                                         {U'\u0328', U"aeiu", U"ąęįų"}});
  for (const Accent& accent : accents) {
    if (accent.mark != mark) continue;
    if (const std::size_t at = accent.bare.find(letter); at != std::u32string_view::npos)
      return accent.accented[at];
  }
  return 0;
}

}  // namespace

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

CodePoint first_code_point(std::string_view text) {
  if (text.empty()) return {};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) return {};
  char32_t value = lead & (0x7FU >> bytes);
  for (std::size_t k = 1; k < bytes; ++k) {
    const auto next = static_cast<unsigned char>(text[k]);
    if ((next & 0xC0U) != 0x80) return {};
    value = (value << 6U) | (next & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  if (value < least[bytes] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) return {};
  return {value, bytes};
}

std::size_t terminal_columns(char32_t c) {
  if (c < 0x80 || unicode_locale() == nullptr) return 1;
  locale_t before = uselocale(unicode_locale());
  const int columns = wcwidth(static_cast<wchar_t>(c));
  uselocale(before);
  return columns < 0 ? 1 : static_cast<std::size_t>(columns);
}

std::string_view trim(std::string_view text) {
  while (const std::size_t bytes = leading_blank(text)) text.remove_prefix(bytes);
  while (const std::size_t bytes = trailing_blank(text)) text.remove_suffix(bytes);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  const std::string_view separators = separator == ' ' ? " \t\n\r" : std::string_view(&separator, 1);
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start <= text.size() && pieces.size() <= max_values_per_trade;) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    const std::string_view piece = trim(text.substr(start, end - start));
    if (separator != ' ' || !piece.empty()) pieces.push_back(piece);
    start = end + 1;
  }
  return pieces;
}

std::u32string folded(std::string_view name) {
  std::u32string result;
  for (name = trim(name); !name.empty();) {
    if (const std::size_t bytes = leading_blank(name)) {
      if (!result.ends_with(U' ')) result += U' ';
      name.remove_prefix(bytes);
      continue;
    }
    const CodePoint point = first_code_point(name);
    if (const char32_t both = result.empty() ? 0 : composed(result.back(), point.value)) {
      result.back() = both;
    } else {
      result += lower_case(point.value);
    }
    name.remove_prefix(std::max<std::size_t>(point.bytes, 1));
  }
  return result;
}

std::string keyword(std::string_view text) {
  std::string word;
  while (!text.empty()) {
    const std::size_t blank = leading_blank(text);
    const char c = text.front();
    if (blank == 0 && c != '-' && c != '_')
      word += is_letter(c) ? static_cast<char>(lower_case(char32_t(c))) : c;
    text.remove_prefix(std::max<std::size_t>(blank, 1));
  }
  return word;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  constexpr std::size_t longest = 40;
  a = a.substr(0, longest);
  b = b.substr(0, longest);
  std::array<std::array<std::size_t, longest + 1>, longest + 1> cost{};
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const std::size_t replace = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

bool is_near(std::string_view word, std::string_view known) {
  return 3 * edit_distance(word, known) <= std::max(word.size(), known.size());
}

bool is_missing(std::string_view cell) {
  if (!cell.empty() && is_digit(cell.front())) return false;
  constexpr std::array<std::string_view, 12> marks{"",     ".",   "na",   "n/a",  "#n/a",   "#na",
                                                   "<na>", "nan", "null", "none", "\u2013", "\u2014"};
  return std::find(marks.begin(), marks.end(), keyword(cell)) != marks.end();
}

std::string one_of(const std::vector<std::string_view>& words) {
  std::string text;
  for (std::size_t k = 0; k < words.size(); ++k) {
    text.append(k == 0 ? "" : k + 1 == words.size() ? " or " : ", ").append(words[k]);
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 60;
  if (text.size() <= longest) return '"' + std::string(text) + '"';
  std::size_t end = longest;
  while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80) --end;
  return '"' + std::string(text.substr(0, end)) + "...\"";
}

}  // namespace wicker::tools
