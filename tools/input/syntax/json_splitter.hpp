#pragma once

#include <optional>
#include <string>

#include "tools/input/syntax/record.hpp"
#include "tools/input/text/text_stream.hpp"

namespace wicker::tools {

struct JsonRecord : Record {
  std::string text;
};

/// Cuts JSON Lines, an array or one object into the text of each trade, holding one at a time. Comments and
/// trailing commas are dropped. A broken trade ends where the next one starts, so it takes no other with it.
class JsonSplitter {
 public:
  explicit JsonSplitter(TextStream& stream) : stream_(stream) {}

  [[nodiscard]] std::optional<JsonRecord> next();

 private:
  /// How far the scan of one trade has come.
  struct Scan {
    std::string open{};      ///< The brackets that are open.
    std::size_t indent = 0;  ///< The column of its first character.
    std::size_t first_line = 0;
    char previous = 0;  ///< The last character that was not blank.
    bool in_string = false;
    bool escaped = false;
    bool done = false;
  };

  int take();
  bool skip_comment();
  void skip_between_trades();
  [[nodiscard]] bool next_trade_starts();
  [[nodiscard]] bool curve_follows();
  void close_bracket(char bracket, std::string& text);
  void advance(std::string& text);
  void advance_outside_string(std::string& text);

  TextStream& stream_;
  Scan scan_{.done = true};
  std::size_t column_ = 0;
  bool line_is_blank_ = true;
  bool started_ = false;
  bool in_array_ = false;
};

}  // namespace wicker::tools
