#include "tools/input/trade/given_fields.hpp"

#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"

namespace wicker::tools {
namespace {

void gather_evidence(const Value& value, bool is_list, DecimalEvidence& evidence) {
  if (const std::string* text = value.text()) {
    const std::vector<std::string_view> entries = is_list ? list_entries(*text) : std::vector{trim(*text)};
    // A lone 100,96 in a list's place may be two entries, so it proves nothing.
    if (is_list && entries.size() == 1 && contains(*text, ',')) return;
    for (const std::string_view entry : entries) evidence.add(entry);
  } else if (const Value::List* list = value.list()) {
    for (const Value& entry : *list) gather_evidence(entry, false, evidence);
  }
}

}  // namespace

bool Given::is_set() const {
  if (member == nullptr || value().is_null()) return false;
  return value().text() == nullptr || !trim(*value().text()).empty();
}

bool Given::is_percentage() const {
  if (!is_set()) return false;
  bool found = key.in_percent;
  for_each_text(value(), [&](const std::string& text) { found = found || contains(text, '%'); });
  return found;
}

void Given::unpack() {
  const Field field(key.field->name);
  if (twin != nullptr)
    field.refuse("is given twice, as {} and as {}", in_quotes(member->key), in_quotes(twin->key));
  const std::string* text = member->value.text();
  const bool has_structure = is_numeric(*key.field) || key.field->count != Count::one;
  if (text != nullptr && has_structure && is_bracketed(*text)) unpacked = read_bracketed(*text, field);
}

void GivenFields::add(const Value::Object& members, Origin origin) {
  for (const Member& member : members) {
    const std::optional<FieldKey> key = find_field(member.key);
    if (!key) {
      const FieldInfo* near = suggested_field(member.key);
      throw InputError("",
                       "unknown field " + in_quotes(member.key) +
                           (near == nullptr ? "" : "; the nearest known one is " + in_quotes(near->name)));
    }
    Given& given = (*this)[*key->field];
    if (given.member != nullptr && given.origin != origin) continue;
    if (given.member != nullptr) {
      given.twin = &member;
    } else {
      given = {*key, origin, &member};
    }
    if (origin != Origin::doubtful_column) given.unpack();
  }
}

DecimalMark GivenFields::decimal_mark(DecimalMark presumed) const {
  DecimalEvidence evidence;
  for (const Given& given : fields_) {
    if (!given.is_set() || given.origin != Origin::file || !is_numeric(*given.key.field)) continue;
    gather_evidence(given.value(), given.key.field->count != Count::one, evidence);
  }
  return evidence.mark(presumed);
}

}  // namespace wicker::tools
