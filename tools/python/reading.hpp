// From plain Python values to trades, through the program's readers.
#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "tools/input/book_reader.hpp"

namespace wicker::tools {

using Entries = std::vector<BookEntry>;

/// Trades that have been read. Python holds one only to pass it on.
struct Book {
  Entries entries{};
  std::string warning{};  ///< About the book or its market as a whole.
};

/// Null for none.
using SharedMarket = std::shared_ptr<MarketFile>;

/// From the path of a file, as bytes, or from a dictionary.
[[nodiscard]] SharedMarket market_from(const pybind11::object& source);

/// Each of the `records` is a wicker._fields.Record.
[[nodiscard]] Book read_records(const pybind11::list& records, const pybind11::dict& overrides,
                                const SharedMarket& market, bool is_summed);

[[nodiscard]] Book read_file(const std::string& path, const pybind11::dict& overrides,
                             const SharedMarket& market, bool is_summed);

/// `overrides_for` is called with the names of each trade, which pick from the `labels` of Series. A
/// ValueError from it is that trade's error.
[[nodiscard]] Book read_file_by_names(const std::string& path, const std::set<std::string>& labels,
                                      const pybind11::function& overrides_for, const SharedMarket& market,
                                      bool is_summed);

/// The table of fields, as the arguments of wicker._table.Field.
[[nodiscard]] pybind11::list describe_fields();

/// The name of the field that a key stands for, or "".
[[nodiscard]] std::string field_name_of(const std::string& key);

/// What the columns of a DataFrame hold: the arguments of wicker._frames.Source for each field, the ignored
/// columns, and those of them that may be misspelt.
[[nodiscard]] pybind11::tuple describe_heading(const std::vector<std::string>& titles);

}  // namespace wicker::tools
