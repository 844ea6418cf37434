#include <fmt/format.h>
#include <fmt/ranges.h>

#include "pricing/trade/limits.hpp"
#include "tools/input/fields/fields.hpp"
#include "tools/output/escape.hpp"
#include "tools/schema/descriptions.hpp"

namespace wicker::tools {
namespace {

constexpr std::string_view schema_opening = R"({
  "$schema": "https://json-schema.org/draft/2020-12/schema",
  "$comment": "The target describe_fields writes this file.",
  "title": "wicker trade",
  "description": "One option or note and its market, in the canonical spelling. The program also takes synonyms and numbers as text, and checks what a schema cannot, such as the lengths of lists.",
  "type": "object",
  "additionalProperties": false,
)";

/// The rules that join fields, and the forms that fields refer to.
constexpr std::string_view schema_closing = R"json(
  "dependentRequired": {"fx_vols": ["fx_correlations"], "fx_correlations": ["fx_vols"]},
  "allOf": [
    {"if": {"properties": {"spots": {"minItems": 2}}}, "then": {"required": ["correlation"]}},
    {"if": {"properties": {"type": {"const": "note"}}}, "then": {"required": ["observation_times"]}},
    {
      "if": {"required": ["exercise"], "properties": {"exercise": {"const": "bermudan"}}},
      "then": {"required": ["exercise_times"]},
      "else": {"properties": {"exercise_times": {"maxItems": 0}}}
    }
  ],
  "$defs": {
    "percentage": {"type": "string", "pattern": "^[+-]?([0-9]+\\.?[0-9]*|\\.[0-9]+) ?%$"},
    "number": {"anyOf": [{"type": "number"}, {"$ref": "#/$defs/percentage"}]},
    "numbers": {"type": "array", "items": {"$ref": "#/$defs/number"}},
    "price": {"anyOf": [{"type": "number", "exclusiveMinimum": 0}, {"$ref": "#/$defs/percentage"}]},
    "vol": {"anyOf": [{"type": "number", "minimum": 0, "maximum": 5}, {"$ref": "#/$defs/percentage"}]},
    "correlation": {"anyOf": [{"type": "number", "minimum": -1, "maximum": 1}, {"$ref": "#/$defs/percentage"}]},
    "path": {"type": "string", "minLength": 1},
    "date": {"type": "string", "format": "date", "pattern": "^[0-9]{4}-[0-9]{2}-[0-9]{2}$"},
    "tenor": {"type": "string", "pattern": "^([0-9]+[DWMY])+$"},
    "time": {"anyOf": [{"type": "number", "maximum": 1000}, {"$ref": "#/$defs/date"}, {"$ref": "#/$defs/tenor"}]},
    "times": {"type": "array", "items": {"$ref": "#/$defs/time"}},
    "schedule": {
      "type": "object",
      "required": ["times", "values"],
      "additionalProperties": false,
      "properties": {"times": {"$ref": "#/$defs/times"}, "values": {"$ref": "#/$defs/numbers"}}
    },
    "pillars": {"$ref": "#/$defs/schedule", "properties": {"times": {"minItems": 1}, "values": {"minItems": 1}}},
    "rate_curve": {"anyOf": [{"$ref": "#/$defs/number"}, {"$ref": "#/$defs/pillars"}]},
    "vol_curve": {
      "anyOf": [
        {"$ref": "#/$defs/vol"},
        {"$ref": "#/$defs/pillars", "properties": {"values": {"items": {"$ref": "#/$defs/vol"}}}}
      ]
    },
    "ssvi": {
      "type": "object",
      "required": ["atm", "rho", "eta", "gamma"],
      "additionalProperties": false,
      "properties": {
        "atm": {"$ref": "#/$defs/vol_curve"},
        "rho": {"$ref": "#/$defs/correlation"},
        "eta": {"$ref": "#/$defs/number"},
        "gamma": {"$ref": "#/$defs/number"}
      }
    },
    "quotes": {
      "type": "object",
      "required": ["times", "values"],
      "oneOf": [{"required": ["strikes"]}, {"required": ["moneyness"]}],
      "additionalProperties": false,
      "properties": {
        "times": {"$ref": "#/$defs/times"},
        "strikes": {"$ref": "#/$defs/numbers"},
        "moneyness": {"$ref": "#/$defs/numbers"},
        "values": {
          "type": "array",
          "items": {"type": "array", "items": {"anyOf": [{"$ref": "#/$defs/vol"}, {"type": "null"}]}}
        }
      }
    },
    "vols": {
      "anyOf": [{"$ref": "#/$defs/vol_curve"}, {"$ref": "#/$defs/ssvi"}, {"$ref": "#/$defs/quotes"}, {"$ref": "#/$defs/path"}]
    },
    "entry": {"anyOf": [{"$ref": "#/$defs/correlation"}, {"type": "null"}]},
    "correlations": {
      "anyOf": [
        {"$ref": "#/$defs/correlation"},
        {"type": "array", "items": {"type": "array", "items": {"$ref": "#/$defs/correlation"}}, "minItems": 1},
        {
          "type": "object",
          "required": ["names", "matrix"],
          "additionalProperties": false,
          "properties": {
            "names": {"type": "array", "items": {"type": "string"}},
            "matrix": {"type": "array", "items": {"type": "array", "items": {"$ref": "#/$defs/entry"}}}
          }
        },
        {
          "type": "object",
          "additionalProperties": {"type": "object", "additionalProperties": {"$ref": "#/$defs/entry"}}
        },
        {"$ref": "#/$defs/path"}
      ]
    }
  }
}
)json";

// Each of these gives the members of a schema, without its braces.

std::string defined(std::string_view name) { return fmt::format(R"("$ref": "#/$defs/{}")", name); }

std::string any_of(const std::string& one, const std::string& other) {
  return fmt::format(R"("anyOf": [{{{}}}, {{{}}}])", one, other);
}

std::string entry_schema(const FieldInfo& field) {
  std::string words = R"("enum": )" + to_json(words_of(field));
  switch (form_of(field)) {
    case Form::text:
      return field.count == Count::one ? R"("type": ["string", "number"])" : R"("type": "string")";
    case Form::choice:
      return words;
    case Form::truth:
      return R"("type": "boolean")";
    case Form::number:
      return defined(field.unit == Unit::price         ? "price"
                     : field.unit == Unit::vol         ? "vol"
                     : field.unit == Unit::correlation ? "correlation"
                                                       : "number");
    case Form::time:
      return defined("time") + (field.required ? R"(, "minimum": 0)" : "");
    case Form::date:
      return defined("date");
    case Form::curve:
      return defined(field.unit == Unit::vol ? "vols" : "rate_curve");
    case Form::dividends:
      return defined("schedule");
    case Form::monitoring:
      return any_of(words, defined("times"));
    case Form::correlation:
      break;
  }
  return defined("correlations");
}

std::string field_schema(const FieldInfo& field) {
  std::string entry = entry_schema(field);
  if (field.count == Count::one) return entry;
  std::string list = fmt::format(R"("type": "array", "items": {{{}}})",
                                 field.null_entries ? any_of(entry, R"("type": "null")") : entry);
  if (field.is_of_assets()) {
    list += fmt::format(R"(, "minItems": 1, "maxItems": {})", pricing::max_assets);
  }
  if (form_of(field) == Form::text) list += R"(, "uniqueItems": true)";
  return field.count == Count::per_asset || field.count == Count::per_date ? any_of(entry, list) : list;
}

}  // namespace

std::string trade_schema() {
  std::vector<std::string_view> required;
  std::vector<std::string> properties;
  for (const FieldInfo& field : trade_fields()) {
    if (field.required) required.push_back(field.name);
    properties.push_back(fmt::format("    \"{}\": {{\n      \"description\": {},\n      {}\n    }}",
                                     field.name, to_json(field.help), field_schema(field)));
  }
  return fmt::format("{}  \"required\": {},\n  \"properties\": {{\n{}\n  }},{}", schema_opening,
                     to_json(required), fmt::join(properties, ",\n"), schema_closing);
}

}  // namespace wicker::tools
