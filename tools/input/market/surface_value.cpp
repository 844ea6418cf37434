#include "tools/input/market/surface_value.hpp"

#include <algorithm>

#include <wicker/surface.hpp>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

/// For the numbers of a surface that are no vols, and so no percentages under a heading such as "Vol (%)".
FieldReader without_percent(FieldReader reader) {
  reader.key.in_percent = false;
  return reader;
}

Ssvi read_ssvi(const FieldReader& reader, const Value::Object& object, const Field& field) {
  const Members members(object, {"atm", "rho", "eta", "gamma"}, field);
  const auto parameter = [&](std::string_view key) {
    return without_percent(reader).number(members.required(key), field.member(key));
  };
  return {reader.curve(members.required("atm"), field.member("atm")), parameter("rho"), parameter("eta"),
          parameter("gamma")};
}

VolQuotes read_quotes(const FieldReader& reader, const Value::Object& object, const Field& field) {
  const Members members(object, {"times", "strikes", "moneyness", "values"}, field);
  const auto axis = [&](std::string_view key) {
    const Value* value = members.find(key);
    return value == nullptr || value->is_null() ? std::vector<double>()
                                                : without_percent(reader).numbers(*value, field.member(key));
  };
  const auto quote = [&](const Value& value, const Field& at) {
    return is_null_entry(value) ? unset : reader.number(value, at);
  };
  const auto row = [&](const Value& value, const Field& at) {
    if (value.list() == nullptr) refuse_kind(value, "a row of vols, one for each strike", at);
    return read_each(*value.list(), at, quote);
  };
  const Value& rows = members.required("values");
  if (rows.list() == nullptr) refuse_kind(rows, "a list of rows, one for each time", field.member("values"));
  return {reader.times(members.required("times"), field.member("times")), axis("strikes"), axis("moneyness"),
          read_each(*rows.list(), field.member("values"), row)};
}

}  // namespace

Curve read_vols(const FieldReader& reader, const Value& value, const Field& field) {
  const Value::Object* object = value.object();
  if (object == nullptr) return reader.curve(value, field);
  const auto has = [&](std::string_view start) {
    return std::any_of(object->begin(), object->end(),
                       [&](const Member& member) { return keyword(member.key).starts_with(start); });
  };
  if (has("atm") || has("rho") || has("eta") || has("gamma"))
    return surface(read_ssvi(reader, *object, field));
  if (has("strike") || has("moneyness")) return surface(read_quotes(reader, *object, field));
  return reader.curve(value, field);
}

}  // namespace wicker::tools
