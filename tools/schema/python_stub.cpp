#include <stdexcept>

#include <fmt/format.h>

#include "tools/input/fields/fields.hpp"
#include "tools/schema/descriptions.hpp"

namespace wicker::tools {
namespace {

/// In terms of the aliases at the top of the stub.
std::string python_type(const FieldInfo& field) {
  const bool one = field.count == Count::one;
  switch (form_of(field)) {
    case Form::text:
      return one ? "str | int" : "Sequence[str] | _Array";
    case Form::choice:
      return "str";
    case Form::truth:
      return "bool";
    case Form::number:
      return one ? "_Number" : field.null_entries ? "_Numbers | Sequence[_Number | None]" : "_Numbers";
    case Form::time:
      return one                          ? "_Time"
             : field.count == Count::list ? "Sequence[_Time] | _Array"
                                          : "_Time | Sequence[_Time]";
    case Form::date:
      return "str | datetime.date | _Array";
    case Form::curve:
      if (field.unit == Unit::vol) return "_Curve | os.PathLike[str] | Sequence[_Curve | os.PathLike[str]]";
      return one ? "_Curve" : field.null_entries ? "_Curve | Sequence[_Curve | None]" : "_Curves";
    case Form::dividends:
      return "Mapping[str, Any] | Sequence[Mapping[str, Any] | None] | _Array";
    case Form::monitoring:
      return "str | Sequence[_Time] | _Array";
    case Form::correlation:
      break;
  }
  return "_Number | Sequence[_Numbers] | Mapping[str, Any] | _Array | os.PathLike[str]";
}

}  // namespace

std::string with_field_keywords(std::string stub) {
  constexpr std::string_view opening = "    # The fields, which the target describe_fields writes.\n";
  const std::size_t start = stub.find(opening);
  const std::size_t end = stub.find("    # The options.\n", start);
  if (end == std::string::npos) throw std::runtime_error("the stub lacks the comments round its fields");
  std::string keywords(opening);
  for (const FieldInfo& field : trade_fields())
    keywords += fmt::format("    {}: {} = ...,\n", field.name, python_type(field));
  return stub.replace(start, end - start, keywords);
}

}  // namespace wicker::tools
