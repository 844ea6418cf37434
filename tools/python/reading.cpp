#include "tools/python/reading.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <map>

#include "tools/input/table/heading.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/field_reader.hpp"
#include "tools/input/trade/given_fields.hpp"

namespace py = pybind11;

namespace wicker::tools {
namespace {

void raise_pending_signal() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

/// Turns Python objects into values. Bytes are a DataFrame of quotes as CSV, which becomes a file in memory.
class ValueConverter {
 public:
  /// The package has reduced the object to these types, and bounded its depth.
  Value value_of(py::handle object) {
    if (object.is_none()) return {};
    if (py::isinstance<py::bool_>(object)) return {object.cast<bool>()};
    if (py::isinstance<py::bytes>(object)) return {path_for(object.cast<std::string>())};
    if (py::isinstance<py::str>(object)) return {std::string(py::str(object))};
    if (py::isinstance<py::dict>(object)) return {members_of(object)};
    if (!py::isinstance<py::list>(object)) return {object.cast<double>()};
    Value::List list;
    for (const py::handle entry : object) list.push_back(value_of(entry));
    return {std::move(list)};
  }

  Value::Object members_of(py::handle dictionary) {
    Value::Object members;
    for (const auto& [key, entry] : dictionary.cast<py::dict>())
      members.push_back({py::str(key), value_of(entry)});
    return members;
  }

  /// It must not outlive the converter.
  [[nodiscard]] Opener opener() const {
    return [this](const std::string& path) {
      const auto found = tables_.find(path);
      return found == tables_.end() ? TextStream::open(path)
                                    : TextStream::from_bytes(*found->second, "the DataFrame");
    };
  }

 private:
  /// Equal tables get one path, so they are read once. No real file lies under /dev/null.
  std::string path_for(std::string table) {
    const std::string fresh = "/dev/null/" + std::to_string(paths_.size()) + ".csv";
    const auto& [text, path] = *paths_.try_emplace(std::move(table), fresh).first;
    tables_.try_emplace(path, &text);
    return path;
  }

  std::map<std::string, std::string> paths_;
  std::map<std::string, const std::string*> tables_;
};

/// A label may hold blanks or commas, so a text that is one is not cut up.
std::vector<std::string> names_among(const Value::Object& fields, const std::set<std::string>& labels) {
  GivenFields given;
  given.add(fields, Origin::file);
  const Given& names = given["names"];
  if (!names.is_set()) return {};
  const std::string* text = names.value().text();
  return read_names(names.value(), text != nullptr && !labels.contains(std::string(trim(*text))),
                    Field("names"));
}

Book whole_book(BookReader& reader) {
  Entries entries;
  while (std::optional<BookEntry> entry = reader.next()) {
    raise_pending_signal();
    entries.push_back(std::move(*entry));
  }
  return {std::move(entries), reader.warning()};
}

}  // namespace

SharedMarket market_from(const py::object& source) {
  ValueConverter converter;
  return std::make_shared<MarketFile>(py::isinstance<py::bytes>(source)
                                          ? read_market_file(source.cast<std::string>(), DateOrder::unknown)
                                          : read_market(converter.value_of(source), converter.opener()));
}

Book read_records(const py::list& records, const py::dict& overrides, const SharedMarket& market,
                  bool is_summed) {
  ValueConverter converter;
  TradeReader reader("", converter.members_of(overrides), converter.opener());
  reader.set_market(market);
  reader.set_summed(is_summed);
  Entries entries;
  for (const py::handle record : records) {
    raise_pending_signal();
    const Value fields = converter.value_of(record.attr("fields"));
    const TableHints hints{.doubtful = converter.members_of(record.attr("doubtful")),
                           .misspelt = record.attr("misspelt").cast<std::vector<std::string>>()};
    BookEntry& entry = entries.emplace_back();
    entry.error = py::str(record.attr("fault"));
    entry.book_warning = py::str(record.attr("warning"));
    try {
      if (entry.error.empty()) entry.trade = reader.read(fields, entry.warnings, hints);
    } catch (const InputError& error) {
      entry.error = error.what();
    }
    entry.trade.id = reader.id_of(fields);
    if (entry.trade.id.empty()) entry.trade.id = std::to_string(entries.size());
  }
  return {std::move(entries), market ? market->warning : ""};
}

Book read_file(const std::string& path, const py::dict& overrides, const SharedMarket& market,
               bool is_summed) {
  ValueConverter converter;
  BookReader reader(path, converter.members_of(overrides), {.market = market, .is_summed = is_summed},
                    converter.opener());
  return whole_book(reader);
}

Book read_file_by_names(const std::string& path, const std::set<std::string>& labels,
                        const py::function& overrides_for, const SharedMarket& market, bool is_summed) {
  ValueConverter converter;
  InputOptions options{.names_are_assets = !std::all_of(labels.begin(), labels.end(), is_number),
                       .market = market,
                       .is_summed = is_summed};
  options.overrides_for = [&](const Value::Object& fields) {
    try {
      return converter.members_of(overrides_for(names_among(fields, labels)));
    } catch (const py::error_already_set& error) {
      if (!error.matches(PyExc_ValueError)) throw;
      throw InputError("", py::str(error.value()));
    }
  };
  BookReader reader(path, {}, std::move(options), converter.opener());
  return whole_book(reader);
}

py::list describe_fields() {
  py::list fields;
  for (const FieldInfo& field : trade_fields()) {
    fields.append(
        py::make_tuple(field.name, field.help, field.required, field.is_of_assets(), field.null_entries));
  }
  return fields;
}

std::string field_name_of(const std::string& key) {
  const std::optional<FieldKey> found = find_field(key);
  return found ? std::string(found->field->name) : "";
}

py::tuple describe_heading(const std::vector<std::string>& titles) {
  const Heading heading = read_heading(titles, {});
  py::list sources;
  for (const FieldColumns& given : heading.fields)
    sources.append(py::make_tuple(given.key, given.columns, given.numbered, given.doubtful));
  return py::make_tuple(sources, heading.ignored, heading.misspelt);
}

}  // namespace wicker::tools
