// From plain Python values to trades, through the program's readers.
#pragma once

#include <pybind11/pybind11.h>

#include <string>
#include <vector>

#include "tools/input/book_reader.hpp"

namespace wicker::tools {

using Entries = std::vector<BookEntry>;

/// Each of the `records` is a wicker._fields.Record.
[[nodiscard]] Entries read_records(const pybind11::list& records, const pybind11::dict& overrides);

/// Sets `warning` to what the reader says of the file as a whole.
[[nodiscard]] Entries read_file(const std::string& path, const pybind11::dict& overrides,
                                std::string& warning);

/// The table of fields, as the arguments of wicker._table.Field.
[[nodiscard]] pybind11::list describe_fields();

/// The name of the field that a key stands for, or "".
[[nodiscard]] std::string field_name_of(const std::string& key);

/// What the columns of a DataFrame hold: the arguments of wicker._frames.Source for each field, the ignored
/// columns, and those of them that may be misspelt.
[[nodiscard]] pybind11::tuple describe_heading(const std::vector<std::string>& titles);

}  // namespace wicker::tools
