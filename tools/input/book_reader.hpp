#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include <wicker/trade.hpp>

#include "tools/input/syntax/json_splitter.hpp"
#include "tools/input/table/csv_book.hpp"
#include "tools/input/trade/trade_reader.hpp"

namespace wicker::tools {

/// One trade of a book, or the reason why it could not be read.
struct BookEntry {
  Trade trade;        ///< Its id is always set.
  std::string place;  ///< Such as "line 3". Empty for a trade from flags.
  std::string error;
  std::vector<std::string> warnings{};  ///< What was ignored or assumed in reading this trade,
  std::string book_warning{};           ///< and in reading every trade of its book.

  [[nodiscard]] std::vector<std::string> all_warnings() const;
  /// Puts all of them before those of a result.
  void add_warnings_to(std::vector<std::string>& later) const;
};

/// What the paths in a file are relative to; empty for the working folder.
[[nodiscard]] std::string folder_of(const std::string& path);

/// Reads the trades of a JSON, JSON Lines or CSV file one at a time, in flat memory.
class BookReader {
 public:
  /// `path` is a file, "-" for standard input, or empty for the one trade that the `overrides` make up.
  /// Throws InputError when the file cannot be opened.
  BookReader(const std::string& path, Value::Object overrides, InputOptions options = {},
             Opener open = TextStream::open);
  BookReader(TextStream stream, TradeReader trades, InputOptions options = {});

  BookReader(const BookReader&) = delete;
  BookReader& operator=(const BookReader&) = delete;

  /// A fault in one trade comes back in its entry. Throws InputError for one that ends the whole file.
  [[nodiscard]] std::optional<BookEntry> next();

  /// About the file as a whole, once a trade has been read. Empty if there is none.
  [[nodiscard]] std::string warning() const;

  /// Whether a trade, a flag or the market names the file at `path`. It reads the whole book, and starts
  /// again.
  [[nodiscard]] bool names_file(const std::string& path);

  [[nodiscard]] TextStream& stream() { return stream_; }
  /// Starts again, if the stream can.
  void rewind();

 private:
  [[nodiscard]] std::string with_market_warning(const std::string& warning) const;
  void recognise_format();
  std::optional<TradeRecord> next_record();
  std::optional<TradeRecord> next_json_record();
  void warn_of_repeated_id(BookEntry& entry);

  TextStream stream_;
  TradeReader trades_;
  InputOptions options_;
  std::unordered_set<std::size_t> ids_;  ///< The hashes of recent ones.
  bool only_flags_ = false;
  std::optional<JsonSplitter> json_;
  std::optional<CsvBook> csv_;
  std::size_t count_ = 0;
};

}  // namespace wicker::tools
