#include "tools/input/text/date.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr std::string_view date_marks = "/.-";
constexpr std::array<std::string_view, 12> month_names{"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> day_names{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};

/// The position from 1 of the name that `word` spells or abbreviates, or 0.
template <std::size_t Count>
int position_among(const std::array<std::string_view, Count>& names, std::string_view word) {
  const auto found =
      std::find_if(names.begin(), names.end(), [&](std::string_view name) { return name.starts_with(word); });
  return word.size() < 3 || found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

struct DatePart {
  int value = 0;
  std::size_t digits = 0;  ///< 0 for the name of a month.
};
using DateParts = std::array<DatePart, 3>;

/// Without a closing "T16:30:00Z" or " 4:30 PM".
std::string_view without_time_of_day(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return text;
  const std::size_t start = text.find_last_of("T ", colon);
  if (start == std::string_view::npos || colon - start > 3) return text;
  const std::string clock = keyword(text.substr(start + 1));
  constexpr std::size_t longest_clock = std::string_view("16:30:00.000000000+01:00").size();
  const bool is_clock = clock.size() <= longest_clock && std::count(clock.begin(), clock.end(), ':') <= 3 &&
                        clock.find_first_not_of("0123456789:.+zapmutcg") == std::string::npos &&
                        std::count(text.begin() + std::ptrdiff_t(start), text.end(), '-') <= 1;
  return is_clock ? text.substr(0, start) : text;
}

/// Adds a run of digits or of letters. False when it cannot be part of a date.
bool add_date_part(std::string_view run, std::vector<DatePart>& parts) {
  const auto number = [&](std::size_t from, std::size_t digits) {
    parts.push_back({std::stoi(std::string(run.substr(from, digits))), digits});
  };
  if (is_digit(run.front())) {
    if (run.size() == 8) {
      number(0, 4);
      number(4, 2);
      number(6, 2);
      return true;
    }
    if (run.size() == 3 || run.size() > 4) return false;
    number(0, run.size());
    return true;
  }
  const std::string word = keyword(run);
  if (const int month = position_among(month_names, word)) {
    parts.push_back({month, 0});
    return true;
  }
  return position_among(day_names, word) > 0 || word == "st" || word == "nd" || word == "rd" || word == "th";
}

std::optional<DateParts> date_parts(std::string_view text) {
  constexpr std::size_t longest_date = 64;
  if (text.size() > longest_date) return {};
  text = without_time_of_day(trim(text));
  std::vector<DatePart> parts;
  std::string marks;
  for (std::string_view rest = text; !rest.empty();) {
    const auto kind = is_digit(rest.front()) ? is_digit : is_letter;
    const auto run =
        static_cast<std::size_t>(std::find_if_not(rest.begin(), rest.end(), kind) - rest.begin());
    if (run == 0 ? !contains("-/., ", rest.front()) : !add_date_part(rest.substr(0, run), parts)) return {};
    if (run == 0 && rest.front() != ' ') marks += rest.front();
    rest.remove_prefix(std::max<std::size_t>(run, 1));
  }
  if (parts.size() != 3) return {};
  // Three bare numbers need the same mark twice, or "0.5 1" would be a date.
  const bool named_month = parts[0].digits == 0 || parts[1].digits == 0;
  const bool compact = marks.empty() && text.size() == 8 && !contains(text, ' ');
  const bool marked = marks.size() == 2 && marks[0] == marks[1] && marks[0] != ',';
  if (parts[2].digits == 0 || (parts[0].digits == 0 && parts[1].digits == 0)) return {};
  if (!named_month && !compact && !marked) return {};
  return DateParts{parts[0], parts[1], parts[2]};
}

Date calendar_date(int year, int month, int day) {
  const auto bounded = [](int value) { return static_cast<unsigned>(std::min(value, 99)); };
  return std::chrono::year(year) / std::chrono::month(bounded(month)) / std::chrono::day(bounded(day));
}

/// The two readings of a date that ends with its year.
struct DateReadings {
  Date day_first;
  Date month_first;
};

DateReadings date_readings(const DateParts& parts) {
  const auto& [first, second, third] = parts;
  const int year = third.digits == 2 ? 2000 + third.value : third.value;
  return {calendar_date(year, second.value, first.value), calendar_date(year, first.value, second.value)};
}

Moment date_in_order(const DateParts& parts, std::string_view text, const DateEvidence& evidence,
                     const pricing::Field& field) {
  const auto& [first, second, third] = parts;
  if (first.digits == 4) return {calendar_date(first.value, second.value, third.value)};
  const bool named_month = first.digits == 0 || second.digits == 0;
  const bool stated = evidence.stated() != DateOrder::unknown;
  if (third.digits == 1 || (third.digits == 2 && !named_month && !stated && contains(text, '-'))) {
    field.refuse("{} is ambiguous: the year could come first or last; write it as YYYY-MM-DD",
                 in_quotes(text));
  }
  const auto [day_first, month_first] = date_readings(parts);
  if (named_month) return {first.digits == 0 ? month_first : day_first};
  if (stated) return {evidence.stated() == DateOrder::day_first ? day_first : month_first};
  if (!day_first.ok() || !month_first.ok() || day_first == month_first)
    return {day_first.ok() ? day_first : month_first};
  const DateOrder shown = evidence.shown(text[text.find_first_of(date_marks)]);
  if (shown == DateOrder::unknown) {
    field.refuse(
        "{0} is ambiguous: day and month could be swapped; write {1}-{2:02}-{3:02} or {1}-{3:02}-{2:02}, or "
        "give --date-order",
        in_quotes(text), static_cast<int>(day_first.year()), first.value, second.value);
  }
  return {.date = shown == DateOrder::day_first ? day_first : month_first, .order_inferred = true};
}

/// Reads "16:30", "16:30:05.2+01:00" or "4:30 PM" into the moment.
void read_clock(std::string_view clock, Moment& moment, const pricing::Field& field) {
  std::string_view rest = trim(clock);
  const auto number = [&] {
    double value = 0;
    const char* end =
        std::from_chars(rest.data(), rest.data() + rest.size(), value, std::chars_format::fixed).ptr;
    rest = trim(rest.substr(static_cast<std::size_t>(end - rest.data())));
    return value;
  };
  const auto skip = [&](std::string_view word) {
    if (rest.size() < word.size() || folded(rest.substr(0, word.size())) != folded(word)) return false;
    rest = trim(rest.substr(word.size()));
    return true;
  };
  double hours = number();
  const double minutes = skip(":") ? number() : 0;
  const double seconds = skip(":") ? number() : 0;
  if (hours > 24 || minutes >= 60 || seconds >= 61) field.refuse("{} is not a time of day", in_quotes(clock));
  if (const bool afternoon = skip("pm") || skip("p.m."); afternoon || skip("am") || skip("a.m.")) {
    hours = std::fmod(hours, 12) + (afternoon ? 12 : 0);
  }
  moment.hours = hours + minutes / 60 + seconds / 3600;
  if (skip("z") || skip("utc") || skip("gmt")) moment.zone = 0;
  if (const bool ahead = skip("+"); ahead || skip("-")) {
    const double digits = number();  // Hours, or hours and minutes as in +0530.
    const double offset = digits >= 100 ? std::floor(digits / 100) + std::fmod(digits, 100) / 60 : digits;
    moment.zone = (ahead ? 1 : -1) * (offset + (skip(":") ? number() / 60 : 0));
  }
}

}  // namespace

void DateEvidence::add(std::string_view text) {
  const auto in_date = [](char c) { return is_digit(c) || contains(date_marks, c); };
  for (const auto* start = text.begin(); (start = std::find_if(start, text.end(), is_digit)) != text.end();) {
    const auto* end = std::find_if_not(start, text.end(), in_date);
    const std::string_view run(start, end);
    const bool in_word = start != text.begin() && (is_letter(start[-1]) || start[-1] == '-');
    start = end;
    const std::size_t mark = run.find_first_of(date_marks);
    if (in_word || mark > 2 || std::count(run.begin(), run.end(), run[mark]) != 2) continue;
    // With points or hyphens, a year of two digits may be a version or a serial number.
    const std::optional<DateParts> parts = date_parts(run);
    if (!parts || (*parts)[2].digits < (run[mark] == '/' ? 2 : 4)) continue;
    const auto [day_first, month_first] = date_readings(*parts);
    Seen& seen = seen_[date_marks.find(run[mark])];
    seen.day_first = seen.day_first || (day_first.ok() && !month_first.ok());
    seen.month_first = seen.month_first || (month_first.ok() && !day_first.ok());
  }
}

DateOrder DateEvidence::shown(char mark) const {
  const Seen& seen = seen_.at(date_marks.find(mark));
  if (seen.day_first == seen.month_first) return DateOrder::unknown;
  return seen.day_first ? DateOrder::day_first : DateOrder::month_first;
}

bool looks_like_date(std::string_view text) { return date_parts(text).has_value(); }

Moment read_moment(std::string_view text, const pricing::Field& field, const DateEvidence& evidence) {
  const std::optional<DateParts> parts = date_parts(text);
  if (!parts) field.refuse("{} is not a date; write it as YYYY-MM-DD", in_quotes(text));
  text = trim(text);
  Moment moment = date_in_order(*parts, text, evidence, field);
  if (!moment.date.ok()) {
    field.refuse("{} is not a day of the calendar{}", in_quotes(text),
                 evidence.stated() == DateOrder::unknown ? "" : " in the order that --date-order gives");
  }
  const std::size_t day_ends = without_time_of_day(text).size();
  if (day_ends < text.size()) read_clock(text.substr(day_ends + 1), moment, field);
  return moment;
}

}  // namespace wicker::tools
