#include "tools/input/trade/field_reader.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"

namespace wicker::tools {
namespace {

std::string member_key(const Member& member) {
  const std::string key = keyword(member.key);
  return key == "dates" ? "times" : key;
}

}  // namespace

Members::Members(const Value::Object& object, std::initializer_list<std::string_view> keys,
                 const Field& field)
    : object_(object), field_(field) {
  for (const Member& member : object) {
    const std::string key = member_key(member);
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
      field.refuse("unknown key {}; it can be {}", in_quotes(member.key), one_of(keys));
    }
    if (find(key) != &member.value) field.member(key).refuse("is given twice");
  }
}

const Value* Members::find(std::string_view key) const {
  const auto found = std::find_if(object_.begin(), object_.end(),
                                  [&](const Member& member) { return member_key(member) == key; });
  return found == object_.end() ? nullptr : &found->value;
}

const Value& Members::required(std::string_view key) const {
  const Value* value = find(key);
  if (value == nullptr) field_.member(key).refuse("is required");
  return *value;
}

std::optional<bool> truth_of(const Value& value) {
  if (const bool* truth = std::get_if<bool>(&value.data)) return *truth;
  if (value.text() == nullptr && value.number() == nullptr) return std::nullopt;
  const std::string text = read_text(value, Field(""));
  const std::string word = contains(text, '-') ? "" : keyword(text);
  if (word == "true" || word == "yes" || word == "y" || word == "1" || word == "1.0") return true;
  if (word == "false" || word == "no" || word == "n" || word == "0" || word == "0.0") return false;
  return std::nullopt;
}

bool is_null_entry(const Value& value) {
  return value.is_null() || (value.number() != nullptr && std::isnan(*value.number())) ||
         (value.text() != nullptr && is_missing(*value.text()));
}

Value::List entries_of(const Value& value, const Field& field) {
  if (const Value::List* list = value.list()) return *list;
  if (const std::string* text = value.text()) return to_list(list_entries(*text), field);
  return {value};
}

std::vector<std::string> read_names(const Value& value, bool may_be_list, const Field& field) {
  const Value::List entries = value.text() != nullptr && may_be_list
                                  ? to_list(name_entries(*value.text()), field)
                              : value.list() != nullptr ? *value.list()
                                                        : Value::List{value};
  return read_each(entries, field,
                   [](const Value& name, const Field& at) { return std::string(trim(read_text(name, at))); });
}

double FieldReader::number(const Value& value, const Field& field) const {
  if (const double* number = value.number()) return key.in_percent ? *number / 100 : *number;
  if (value.text() == nullptr) refuse_kind(value, "a number", field);
  const std::string_view text = trim(*value.text());
  if (text.size() >= 3 && text[0] == '0' && is_digit(text[1]) && is_digit(text[2]) &&
      (text.size() == 3 || !is_digit(text[3]))) {
    field.refuse("{} looks like the end of a number with a thousands separator; separate a list with |",
                 in_quotes(text));
  }
  const double number =
      read_number(key.in_percent && !contains(text, '%') ? std::string(text) + '%' : text, mark, field);
  if (key.field->unit == Unit::yield && number != 0 && is_money(text)) {
    field.refuse(
        "{} is an amount of money, but this field is a share of the price; amounts and their dates go in "
        "cash_dividends",
        in_quotes(text));
  }
  return number;
}

Time FieldReader::time(const Value& value, const Field& field) const {
  return clock->time(value, field, key.time_unit);
}

std::vector<double> FieldReader::numbers(const Value& value, const Field& field) const {
  return read_each(entries_of(value, field), field, std::bind_front(&FieldReader::number, this));
}

std::vector<Time> FieldReader::times(const Value& value, const Field& field) const {
  return read_each(entries_of(value, field), field, std::bind_front(&FieldReader::time, this));
}

Curve FieldReader::curve(const Value& value, const Field& field) const {
  if (value.list() != nullptr)
    refuse_kind(value, R"(a number or a curve {"times": [...], "values": [...]})", field);
  if (value.object() == nullptr) return number(value, field);
  Dividends pillars = dividends(value, field);  // A curve has the same two lists.
  if (pillars.times.empty()) field.member("times").refuse("needs at least one pillar");
  return {std::move(pillars.times), std::move(pillars.values)};
}

Dividends FieldReader::dividends(const Value& value, const Field& field) const {
  if (value.object() == nullptr)
    refuse_kind(value, R"(ex-dates and amounts, {"times": [...], "values": [...]})", field);
  const Members members(*value.object(), {"times", "values"}, field);
  return {times(members.required("times"), field.member("times")),
          numbers(members.required("values"), field.member("values"))};
}

}  // namespace wicker::tools
