#include "tools/input/fields/keys.hpp"

#include <map>
#include <string>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

const std::map<std::string, FieldKey>& field_spellings() {
  static const auto spellings = [] {
    std::map<std::string, FieldKey> all;
    for (const FieldInfo& field : trade_fields()) {
      all.emplace(keyword(field.name), FieldKey{&field});
      for (const std::string_view word : split(field.synonyms, ' '))
        all.emplace(keyword(word), FieldKey{&field});
      for (const std::string_view word : split(field.short_names, ' ')) {
        all.emplace(keyword(word), FieldKey{.field = &field, .is_short = true});
      }
    }
    return all;
  }();
  return spellings;
}

struct BareKey {
  std::string word;
  bool in_percent = false;
  char time_unit = 0;
};

/// "Vol (%)" is vol, "Maturity (years)" and "Days to maturity" are maturity, and "Call/Put" is callput.
BareKey without_unit(std::string_view key) {
  std::string bare = keyword(key);
  std::erase_if(bare, [](char c) { return contains("()[]/.:", c); });
  const auto without = [&](std::string_view unit) { return bare.substr(0, bare.size() - unit.size()); };
  for (const std::string_view unit : {"in%", "%", "inyears", "years"}) {
    if (bare.ends_with(unit)) return {without(unit), unit.ends_with('%')};
  }
  for (const std::string unit : {"days", "weeks", "months"}) {
    if (bare.starts_with(unit + "to")) return {bare.substr(unit.size() + 2), false, unit[0]};
    if (bare.ends_with(unit))
      return {without(bare.ends_with("in" + unit) ? "in" + unit : unit), false, unit[0]};
  }
  return {bare};
}

/// The field with the nearest spelling of those that `is_close(word, spelling, field, distance)` accepts.
template <class IsClose>
const FieldInfo* nearest_field(std::string_view key, IsClose is_close) {
  const BareKey bare = without_unit(key);
  const FieldInfo* nearest = nullptr;
  std::size_t least = std::string::npos;
  for (const auto& [spelling, known] : field_spellings()) {
    const std::size_t distance = edit_distance(bare.word, spelling);
    if (known.is_short || distance >= least || !is_close(bare.word, spelling, *known.field, distance))
      continue;
    nearest = known.field;
    least = distance;
  }
  return nearest;
}

}  // namespace

std::optional<FieldKey> find_field(std::string_view key) {
  const BareKey bare = without_unit(key);
  const auto found = field_spellings().find(bare.word);
  if (found == field_spellings().end()) return std::nullopt;
  const FieldKey& known = found->second;
  if (bare.time_unit != 0 && form_of(*known.field) != Form::time) return std::nullopt;
  return FieldKey{known.field, bare.in_percent, bare.time_unit, known.is_short || bare.time_unit != 0};
}

const FieldInfo* misspelt_field(std::string_view key) {
  if (without_unit(key).time_unit != 0) return nullptr;  // Such as "Vol 30 days".
  return nearest_field(key, [](const std::string& word, const std::string& spelling, const FieldInfo& field,
                               std::size_t distance) {
    // Short words are near one another by chance: date and rate, bid and id, trader and trade_id.
    const bool is_synonym = spelling != keyword(field.name);
    const std::size_t allowed = spelling.size() >= (is_synonym ? 10 : 7) ? 2 : spelling.size() >= 4 ? 1 : 0;
    return distance <= allowed && (spelling.size() > 5 || word.starts_with(spelling.front()));
  });
}

const FieldInfo* suggested_field(std::string_view key) {
  return nearest_field(key, [](const std::string& word, const std::string& spelling, const FieldInfo&,
                               std::size_t) { return is_near(word, spelling); });
}

}  // namespace wicker::tools
