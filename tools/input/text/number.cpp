#include "tools/input/text/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr std::size_t longest_number = 400;
constexpr std::array<std::string_view, 4> currency_signs{"$", "€", "£", "¥"};

/// A number taken apart.
struct Numeral {
  bool negative = false;
  std::string mantissa;  ///< Digits, points, commas, and ' for every mark that can only group.
  int exponent = 0;
};

bool strip_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text = trim(text.substr(prefix.size()));
  return true;
}

bool strip_suffix(std::string_view& text, std::string_view suffix) {
  if (!text.ends_with(suffix)) return false;
  text = trim(text.substr(0, text.size() - suffix.size()));
  return true;
}

bool strip_currency(std::string_view& text) {
  return std::any_of(currency_signs.begin(), currency_signs.end(), [&](std::string_view sign) {
    return strip_prefix(text, sign) || strip_suffix(text, sign);
  });
}

/// True for a minus, in any of the ways that typesetters and accountants write it.
bool strip_sign(std::string_view& text) {
  if (text.starts_with('(') && text.ends_with(')')) return strip_prefix(text, "(") && strip_suffix(text, ")");
  if (strip_prefix(text, "+")) return false;
  return strip_prefix(text, "-") || strip_prefix(text, "\u2212") || strip_prefix(text, "\u2013") ||
         strip_suffix(text, "-");
}

std::optional<int> strip_exponent(std::string_view& text) {
  const std::size_t at = text.find_first_of("eE");
  if (at == std::string_view::npos) return 0;
  std::string_view digits = text.substr(at + 1);
  text = text.substr(0, at);
  const bool negative = strip_prefix(digits, "-") || strip_prefix(digits, "\u2212");
  if (!negative) strip_prefix(digits, "+");
  if (digits.empty() || digits.size() > 4 || !std::all_of(digits.begin(), digits.end(), is_digit)) return {};
  return std::stoi(std::string(digits)) * (negative ? -1 : 1);
}

std::optional<Numeral> take_apart(std::string_view text) {
  text = trim(text);
  if (text.size() > longest_number) return {};
  strip_prefix(text, "'");  // A spreadsheet's mark for a number kept as text.
  Numeral numeral;
  const bool currency = strip_currency(text);
  numeral.negative = strip_sign(text);
  if (!currency) strip_currency(text);
  const bool percent = strip_suffix(text, "%");
  const std::optional<int> exponent = strip_exponent(text);
  if (!exponent) return {};
  numeral.exponent = *exponent - (percent ? 2 : 0);
  while (!text.empty()) {
    const CodePoint c = first_code_point(text);
    if (is_digit(text.front()) || c.value == '.' || c.value == ',') {
      numeral.mantissa += text.front();
    } else if (std::u32string_view(U" '\u00A0\u202F\u2009\u2019").find(c.value) !=
               std::u32string_view::npos) {
      numeral.mantissa += '\'';
    } else {
      return {};
    }
    text.remove_prefix(c.bytes);
  }
  return numeral;
}

/// Whether marks of one kind set off thousands (1,234,567) or lakhs (12,34,567).
bool is_well_grouped(std::string_view whole) {
  const std::size_t first_mark = whole.find_first_of(".,'");
  if (first_mark == std::string_view::npos) return true;
  const std::vector<std::string_view> groups = split(whole, whole[first_mark]);
  const bool lakhs = whole[first_mark] == ',' && groups.size() > 2 && groups[1].size() == 2;
  const std::size_t size = lakhs ? 2 : 3;
  if (first_mark == 0 || first_mark > size || whole.front() == '0' || groups.back().size() != 3) return false;
  for (std::size_t k = 1; k < groups.size(); ++k) {
    if (!std::all_of(groups[k].begin(), groups[k].end(), is_digit)) return false;
    if (k + 1 < groups.size() && groups[k].size() != size) return false;
  }
  return true;
}

/// The number in the C locale's spelling, if it can be read with this decimal mark.
std::optional<std::string> plain_spelling(const Numeral& numeral, char decimal_mark) {
  const std::string_view mantissa = numeral.mantissa;
  const std::size_t at = std::min(mantissa.find(decimal_mark), mantissa.size());
  const std::string_view whole = mantissa.substr(0, at);
  const std::string_view fraction = mantissa.substr(std::min(at + 1, mantissa.size()));
  if (whole.empty() && fraction.empty()) return {};
  if (!is_well_grouped(whole) || !std::all_of(fraction.begin(), fraction.end(), is_digit)) return {};
  std::string plain = numeral.negative ? "-" : "";
  std::copy_if(whole.begin(), whole.end(), std::back_inserter(plain), is_digit);
  if (!fraction.empty()) plain.append(".").append(fraction);
  // A percentage moves the exponent, so that 7% and 0.07 are the same bits.
  if (numeral.exponent != 0) plain.append("e").append(std::to_string(numeral.exponent));
  return plain;
}

/// Nearly every number is digits and a point, and needs no taking apart unless the point could group
/// thousands.
std::optional<double> ordinary_number(std::string_view text) {
  const bool could_group = text.size() > 4 && text[text.size() - 4] == '.' && text.front() != '0';
  if (text.empty() || !is_digit(text.front()) || could_group) return {};
  double value = 0;
  const char* last = text.data() + text.size();
  const auto [end, fault] = std::from_chars(text.data(), last, value, std::chars_format::fixed);
  return end == last && fault == std::errc() ? std::optional(value) : std::nullopt;
}

struct Readings {
  std::optional<std::string> with_point;
  std::optional<std::string> with_comma;
};

Readings readings_of(std::string_view text) {
  const std::optional<Numeral> numeral = take_apart(text);
  if (!numeral) return {};
  return {plain_spelling(*numeral, '.'), plain_spelling(*numeral, ',')};
}

/// The spelling to use, or null when `mark` does not settle it.
const std::string* choose_reading(const std::string& with_point, const std::string& with_comma,
                                  DecimalMark mark) {
  if (with_point == with_comma || mark == DecimalMark::point) return &with_point;
  if (mark == DecimalMark::comma) return &with_comma;
  if (mark == DecimalMark::unknown) return nullptr;
  if (contains(with_point, '.')) return &with_point;
  return mark == DecimalMark::either ? &with_comma : nullptr;
}

}  // namespace

bool is_number(std::string_view text) {
  if (ordinary_number(text)) return true;
  const Readings readings = readings_of(text);
  return readings.with_point || readings.with_comma;
}

bool is_money(std::string_view text) {
  return std::any_of(currency_signs.begin(), currency_signs.end(),
                     [&](std::string_view sign) { return text.find(sign) != std::string_view::npos; });
}

double read_number(std::string_view text, DecimalMark mark, const Field& field) {
  if (const std::optional<double> value = ordinary_number(text)) return *value;
  const auto [with_point, with_comma] = readings_of(text);
  const std::string* plain = with_point ? &*with_point : with_comma ? &*with_comma : nullptr;
  if (plain == nullptr) field.refuse("{} is not a number", in_quotes(text));
  if (with_point && with_comma) {
    plain = choose_reading(*with_point, *with_comma, mark);
    if (plain == nullptr) {
      field.refuse(
          "{} is ambiguous: it could be {} or {}; drop the thousands separator, or add a decimal place",
          in_quotes(text), *with_point, *with_comma);
    }
  }
  double value = 0;
  if (std::from_chars(plain->data(), plain->data() + plain->size(), value).ec != std::errc()) {
    field.refuse("{} is outside the range of numbers", in_quotes(text));
  }
  return value;
}

void DecimalEvidence::add(std::string_view text) {
  if (!contains(text, ',') && (!contains(text, '.') || (point_ && ordinary_number(text)))) return;
  const Readings readings = readings_of(text);
  point_ = point_ || (readings.with_point && !readings.with_comma);
  comma_ = comma_ || (readings.with_comma && !readings.with_point);
}

DecimalMark DecimalEvidence::mark(DecimalMark otherwise) const {
  if (point_ == comma_) return point_ ? DecimalMark::unknown : otherwise;
  return point_ ? DecimalMark::point : DecimalMark::comma;
}

}  // namespace wicker::tools
