// What the type of a field's member says about the field.
#include <type_traits>

#include "tools/input/fields/choices.hpp"
#include "tools/input/fields/fields.hpp"

namespace wicker::tools {
namespace {

/// The type inside any vectors and optionals.
template <class Type>
struct EntryOf : std::type_identity<Type> {};
template <class Type>
struct EntryOf<std::vector<Type>> : EntryOf<Type> {};
template <class Type>
struct EntryOf<std::optional<Type>> : EntryOf<Type> {};

template <class Entry>
constexpr Form entry_form() {
  if (std::is_same_v<Entry, std::string>) return Form::text;
  if (std::is_same_v<Entry, bool>) return Form::truth;
  if (std::is_same_v<Entry, double>) return Form::number;
  if (std::is_same_v<Entry, Time>) return Form::time;
  if (std::is_same_v<Entry, Date>) return Form::date;
  if (std::is_same_v<Entry, Curve>) return Form::curve;
  if (std::is_same_v<Entry, Dividends>) return Form::dividends;
  if (std::is_same_v<Entry, Monitoring>) return Form::monitoring;
  if (std::is_same_v<Entry, Correlation>) return Form::correlation;
  return Form::choice;
}

}  // namespace

Form form_of(const FieldInfo& field) {
  return std::visit([]<class Type>(Type Trade::*) { return entry_form<typename EntryOf<Type>::type>(); },
                    field.member);
}

bool is_numeric(const FieldInfo& field) {
  const Form form = form_of(field);
  return form != Form::text && form != Form::choice && form != Form::truth && form != Form::date;
}

std::vector<std::string_view> words_of(const FieldInfo& field) {
  return std::visit(
      []<class Type>(Type Trade::*) -> std::vector<std::string_view> {
        using Entry = typename EntryOf<Type>::type;
        if constexpr (std::is_enum_v<Entry>) return usual_words<Entry>();
        if constexpr (std::is_same_v<Entry, Monitoring>) return usual_words<Monitoring::Rule>();
        return {};
      },
      field.member);
}

}  // namespace wicker::tools
