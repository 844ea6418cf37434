#include "tools/cli/trade_source.hpp"

#include <memory>
#include <utility>

#include "tools/book/price_run.hpp"
#include "tools/cli/arguments.hpp"
#include "tools/input/text/decoder.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"
#include "tools/input/trade/field_reader.hpp"
#include "tools/output/sink.hpp"

namespace wicker::tools {
namespace {

DateOrder parse_date_order(const std::string& text) {
  if (keyword(text) == "dmy") return DateOrder::day_first;
  if (keyword(text) != "mdy") Field("").refuse("must be dmy or mdy, but is {}", in_quotes(text));
  return DateOrder::month_first;
}

/// A field that is true or false is a flag that may have a value.
void add_field_arguments(Command& command, const FieldInfo& field, Value::Object& flags) {
  Argument argument{Argument::Kind::option,
                    flag_name(field.name),
                    field.count == Count::one ? "VALUE" : "LIST",
                    std::string(field.help),
                    [&flags, &field](const std::string& text) {
                      if (trim(text).empty()) Field("").refuse("needs a value");
                      flags.push_back({std::string(field.name), flag_value(field, to_utf8(text))});
                    },
                    "Trade (a flag overrides the file)"};
  if (form_of(field) == Form::truth) {
    argument.kind = Argument::Kind::flag;
    argument.value_name = "";
    argument.is_value = [](const std::string& word) { return truth_of({word}).has_value(); };
  }
  command.arguments.push_back(argument);

  argument.group = "";  // Keeps the other spellings out of the help.
  argument.names = contains(field.name, '_') ? "--" + std::string(field.name) : "";
  for (const std::string_view synonym : split(field.synonyms, ' ')) {
    argument.names.append(argument.names.empty() ? "" : ",").append(flag_name(synonym));
  }
  if (!argument.names.empty()) command.arguments.push_back(std::move(argument));
}

}  // namespace

void add_trade_arguments(Command& command, TradeSource& source) {
  command.arguments.push_back(
      positional("FILE", source.path, "JSON, JSON Lines or CSV; - is standard input"));
  for (const FieldInfo& field : trade_fields()) add_field_arguments(command, field, source.flags);
  InputOptions& input = source.input;
  Argument column{
      Argument::Kind::option, "--column", "HEADING=FIELD",
      "Read a column as a field, or =ignore it; may be repeated",
      [&input](const std::string& text) { input.columns.push_back(read_column_rule(to_utf8(text))); }};
  column.repeats = true;
  add_to_group(
      command, "Input",
      {std::move(column),
       {Argument::Kind::option, "--date-order", "dmy|mdy",
        "How to read 01/02/2027 (default: as other dates show)",
        [&input](const std::string& text) { input.date_order = parse_date_order(text); }},
       flag("--join-rows", input.join_rows, "Neighbouring rows with one id are the assets of one trade"),
       // After --date-order, which holds for the market too.
       {Argument::Kind::option, "--market", "FILE",
        "Spots, vols and the rest by name, for the fields that a trade leaves out",
        [&input](const std::string& path) {
          try {
            input.market = std::make_shared<const MarketFile>(read_market_file(path, input.date_order));
          } catch (const InputError& error) {
            Field("").refuse("{}", error.what());
          }
        }}});
}

BookEntry read_one_trade(const TradeSource& source, const std::string& report) {
  if (source.path.empty() && source.flags.empty())
    Field("").refuse("give a trade, as a file or as flags; see --help");
  BookReader reader(source.path, source.flags, source.input);
  protect_inputs(reader, "--report", report);
  BookEntry entry = reader.next().value_or(BookEntry{});
  if (reader.next())
    throw InputError(reader.stream().name(), "holds a book, but this command takes one trade");
  if (!entry.error.empty()) throw InputError(entry.place, entry.error);
  for (const std::string& warning : entry.all_warnings()) print_message("warning: " + warning);
  return entry;
}

}  // namespace wicker::tools
