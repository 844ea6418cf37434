#include "tools/input/table/heading.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "tools/input/text/number.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

/// From the strongest to the weakest.
enum class Strength { rule, name, name_if_listed, short_name };

/// A column's claim to be a field, or one entry of it.
struct Claim {
  FieldKey key;
  std::string stem;  ///< The heading without its number.
  std::optional<int> number{};
  Strength strength = Strength::name;
  std::size_t column = 0;
};

std::optional<Claim> claim_of(std::string_view heading) {
  constexpr std::string_view digits = "0123456789";
  constexpr std::size_t longest_number = 3;
  if (const std::optional<FieldKey> key = find_field(heading)) return Claim{*key, std::string(heading)};
  const std::size_t start = heading.find_first_of(digits);
  const std::size_t end = std::min(heading.find_first_not_of(digits, start), heading.size());
  if (start == std::string_view::npos || start == 0 || end - start > longest_number) return std::nullopt;
  // Only a unit may follow the number, or "Q1 vol" and "s3x" would be fields.
  const std::string stem = std::string(heading.substr(0, start)).append(heading.substr(end));
  const std::optional<FieldKey> key = find_field(stem);
  const std::optional<FieldKey> front = find_field(heading.substr(0, start));
  if (!key || !front || front->field != key->field || key->field->count == Count::one) return std::nullopt;
  return Claim{*key, stem, std::stoi(std::string(heading.substr(start, end - start)))};
}

std::vector<Claim> claims_of(const std::vector<std::string>& cells, const std::vector<ColumnRule>& rules) {
  std::vector<Claim> claims;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const ColumnRule* rule = rule_for(cells[k], rules);
    std::optional<Claim> claim = claim_of(rule != nullptr ? rule->key : cells[k]);
    if (!claim) continue;
    const std::string word = keyword(cells[k]);
    claim->column = k;
    claim->strength = rule != nullptr                      ? Strength::rule
                      : claim->key.is_short                ? Strength::short_name
                      : word == "name" || word == "ticker" ? Strength::name_if_listed
                                                           : Strength::name;
    claims.push_back(std::move(*claim));
  }
  return claims;
}

void keep_strongest(std::vector<Claim>& claims) {
  std::map<const FieldInfo*, Strength> best;
  for (const Claim& claim : claims) {
    Strength& strength = best.emplace(claim.key.field, claim.strength).first->second;
    strength = std::min(strength, claim.strength);
  }
  std::erase_if(claims, [&](const Claim& claim) { return claim.strength != best[claim.key.field]; });
  // "q" and "w" mean a yield and a weight only in a book that cannot do without such letters.
  const auto is_needed = [](const Claim& claim) {
    return claim.strength == Strength::short_name && claim.key.field->required && claim.key.time_unit == 0;
  };
  if (std::any_of(claims.begin(), claims.end(), is_needed)) return;
  std::erase_if(claims, [](const Claim& claim) {
    return claim.strength == Strength::short_name && !claim.key.field->required &&
           claim.key.field->scope == Scope::any;
  });
}

bool is_doubtful(const Claim& claim) {
  const Scope scope = claim.key.field->scope;
  if (claim.strength == Strength::rule || scope == Scope::any) return false;
  return claim.strength == Strength::short_name || !is_original(*claim.key.field);
}

/// Adds the next claim, in the order of fields and numbers.
void add_claim(const Claim& claim, const Claim* before, const std::vector<std::string>& cells,
               Heading& heading) {
  const Field field("");
  const bool same_field = before != nullptr && before->key.field == claim.key.field;
  const bool continues = same_field && before->number && claim.number && claim.number != before->number;
  if (same_field && !continues && !is_doubtful(claim)) {
    field.refuse("{} is given twice, in the columns {} and {}", claim.key.field->name,
                 in_quotes(cells[before->column]), in_quotes(cells[claim.column]));
  }
  const int expected = continues ? before->number.value_or(0) + 1 : 1;
  if (claim.number > expected) {
    if (!is_original(*claim.key.field) || claim.strength == Strength::short_name) return;  // Such as "S500".
    field.refuse("the column {} has no number {} before it", in_quotes(cells[claim.column]), expected);
  }
  if (continues && !heading.fields.empty() && heading.fields.back().field == claim.key.field) {
    if (claim.key.in_percent != before->key.in_percent || claim.key.time_unit != before->key.time_unit) {
      field.refuse("the columns {} and {} have different units", in_quotes(cells[before->column]),
                   in_quotes(cells[claim.column]));
    }
    heading.fields.back().columns.push_back(claim.column);
    return;
  }
  heading.fields.push_back({claim.key.field,
                            claim.stem,
                            {claim.column},
                            claim.number.has_value(),
                            is_doubtful(claim),
                            claim.strength == Strength::name_if_listed});
}

/// The field that an unknown column was so surely meant to be that no trade is priced without it, or null.
const FieldInfo* intended_field(const std::string& cell, const Heading& heading) {
  const FieldInfo* near = misspelt_field(cell);
  if (near != nullptr && is_original(*near)) return near;
  // "Asset weights" is no slip of the finger, but leaving it out would price with the default.
  for (const std::string_view stem : {"payoff", "weight", "dividend", "exercise"}) {
    const FieldInfo* field = find_field(stem).value_or(FieldKey{}).field;
    const bool present = std::any_of(heading.fields.begin(), heading.fields.end(),
                                     [&](const FieldColumns& given) { return given.field == field; });
    if (!present && keyword(cell).find(stem) != std::string::npos) return near != nullptr ? near : field;
  }
  return nullptr;
}

}  // namespace

ColumnRule read_column_rule(std::string_view text) {
  const Field field("");
  const std::size_t sign = text.rfind('=');
  if (sign == std::string_view::npos)
    field.refuse("{} is not HEADING=FIELD or HEADING=ignore", in_quotes(text));
  const std::string heading(trim(text.substr(0, sign)));
  const std::string key(trim(text.substr(sign + 1)));
  if (keyword(key) == "ignore") return {heading, ""};
  if (!claim_of(key)) {
    const FieldInfo* near = suggested_field(key);
    field.refuse("{} is not a field{}", in_quotes(key),
                 near == nullptr ? "" : "; the nearest known one is " + in_quotes(near->name));
  }
  return {heading, key};
}

const ColumnRule* rule_for(std::string_view heading, const std::vector<ColumnRule>& rules) {
  const auto found = std::find_if(rules.rbegin(), rules.rend(), [&](const ColumnRule& rule) {
    return folded(rule.heading) == folded(heading);
  });
  return found == rules.rend() ? nullptr : &*found;
}

bool is_field_heading(std::string_view cell, const std::vector<ColumnRule>& rules) {
  return (!cell.empty() && rule_for(cell, rules) != nullptr) || claim_of(cell).has_value();
}

Heading read_heading(const std::vector<std::string>& cells, const std::vector<ColumnRule>& rules) {
  for (const ColumnRule& rule : rules) {
    if (std::any_of(cells.begin(), cells.end(),
                    [&](const std::string& cell) { return folded(cell) == folded(rule.heading); }))
      continue;
    Field("").refuse("has no column {}, which --column names", in_quotes(rule.heading));
  }
  std::vector<Claim> claims = claims_of(cells, rules);
  keep_strongest(claims);
  std::stable_sort(claims.begin(), claims.end(), [](const Claim& a, const Claim& b) {
    return std::tie(a.key.field, a.number) < std::tie(b.key.field, b.number);
  });
  Heading heading;
  for (std::size_t k = 0; k < claims.size(); ++k)
    add_claim(claims[k], k == 0 ? nullptr : &claims[k - 1], cells, heading);

  std::vector<bool> used(cells.size());
  for (const FieldColumns& given : heading.fields) {
    for (const std::size_t k : given.columns) used[k] = true;
  }
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (used[k] || rule_for(cells[k], rules) != nullptr) continue;
    heading.ignored.push_back(k);
    if (claim_of(cells[k])) continue;
    if (const FieldInfo* meant = intended_field(cells[k], heading)) {
      Field("").refuse(
          "the column {} looks like the field \"{}\"; correct it, or say what it is with --column",
          in_quotes(cells[k]), meant->name);
    }
    const FieldInfo* near = misspelt_field(cells[k]);
    if (near != nullptr && near->scope != Scope::totals) heading.misspelt.push_back(k);
  }
  return heading;
}

}  // namespace wicker::tools
