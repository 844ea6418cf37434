#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <wicker/trade.hpp>

#include "tools/input/csv_book.hpp"
#include "tools/input/syntax/json_splitter.hpp"
#include "tools/input/trade/trade_reader.hpp"

namespace wicker::tools {

/// One trade of a book, or the reason why it could not be read.
struct BookEntry {
  Trade trade;        ///< Its id is always set.
  std::string place;  ///< Such as "line 3". Empty for a trade from flags.
  std::string error;
  std::string warning;
};

/// Reads the trades of a JSON, JSON Lines or CSV file one at a time, in flat memory.
class BookReader {
 public:
  /// `path` is a file, "-" for standard input, or empty for the one trade that the `overrides` make up.
  /// Throws InputError when the file cannot be opened.
  BookReader(const std::string& path, Value::Object overrides);
  BookReader(TextStream stream, TradeReader trades);

  BookReader(const BookReader&) = delete;
  BookReader& operator=(const BookReader&) = delete;

  /// A fault in one trade comes back in its entry. Throws InputError for one that ends the whole file.
  [[nodiscard]] std::optional<BookEntry> next();

  /// About the file as a whole, once a trade has been read. Empty if there is none.
  [[nodiscard]] std::string warning() const { return csv_ ? csv_->warning() : ""; }

  [[nodiscard]] TextStream& stream() { return stream_; }
  /// Starts again, if the stream can.
  void rewind();

 private:
  void recognise_format();
  std::optional<TradeRecord> next_record();

  TextStream stream_;
  TradeReader trades_;
  bool only_flags_ = false;
  std::optional<JsonSplitter> json_;
  std::optional<CsvBook> csv_;
  std::size_t count_ = 0;
};

}  // namespace wicker::tools
