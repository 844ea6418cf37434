#include "tools/input/syntax/json_splitter.hpp"

#include <algorithm>
#include <utility>

#include "tools/input/text/words.hpp"

namespace wicker::tools {

int JsonSplitter::take() {
  const int c = stream_.get();
  column_ = c == '\n' ? 0 : column_ + 1;
  line_is_blank_ = c == '\n' || (line_is_blank_ && is_blank(static_cast<char>(c)));
  return c;
}

bool JsonSplitter::skip_comment() {
  const int c = stream_.peek();
  if ((c == '#' && line_is_blank_) || (c == '/' && stream_.peek(1) == '/')) {
    while (stream_.peek() != '\n' && stream_.peek() != TextStream::end) take();
    return true;
  }
  if (c != '/' || stream_.peek(1) != '*') return false;
  // A comment that never closes is left to fail as JSON, rather than hide the trades after it.
  for (std::size_t k = 2; k < max_record_bytes && stream_.peek(k) != TextStream::end; ++k) {
    if (stream_.peek(k) == '*' && stream_.peek(k + 1) == '/') {
      for (std::size_t left = k + 2; left > 0; --left) take();
      return true;
    }
    if (stream_.peek(k) == '/' && stream_.peek(k + 1) == '*') break;
  }
  return false;
}

void JsonSplitter::skip_between_trades() {
  while (true) {
    const int c = stream_.peek();
    if (c == '[' && !started_) {
      in_array_ = started_ = true;
    } else if (c == ']' && in_array_) {
      in_array_ = false;
    } else if (skip_comment()) {
      continue;
    } else if (c != ',' && !is_blank(static_cast<char>(c))) {
      started_ = true;
      return;
    }
    take();
  }
}

bool JsonSplitter::curve_follows() {
  std::string start;
  for (std::size_t k = 0; k < 12 && stream_.peek(k) != TextStream::end; ++k) {
    start += static_cast<char>(stream_.peek(k));
  }
  start = keyword(start);
  return start.starts_with("{\"times\"") || start.starts_with("{\"values\"");
}

/// An object that opens a line, no further in than this trade did, is the next trade unless it can be a part
/// of this one. After a single line, as in JSON Lines, only a curve can.
bool JsonSplitter::next_trade_starts() {
  if (stream_.peek() != '{' || !line_is_blank_ || column_ > scan_.indent) return false;
  const bool value_may_follow =
      scan_.open.ends_with('[') ? contains("[,", scan_.previous) : scan_.previous == ':';
  if (!value_may_follow) return true;
  return stream_.line() == scan_.first_line + 1 && !curve_follows();
}

/// A } closes any list that was left open inside its object.
void JsonSplitter::close_bracket(char bracket, std::string& text) {
  if (scan_.open.empty()) return;
  const std::size_t comma = text.find_last_not_of(" \t\n");
  if (comma != std::string::npos && text[comma] == ',') text[comma] = ' ';
  if (bracket == '}') {
    const std::size_t object = scan_.open.rfind('{');
    scan_.open.resize(object == std::string::npos ? 0 : object);
  } else if (scan_.open.ends_with('[')) {
    scan_.open.pop_back();
  }
  scan_.done = scan_.open.empty();
}

void JsonSplitter::advance_outside_string(std::string& text) {
  const auto c = static_cast<char>(stream_.peek());
  // What is not an object ends with its line, or with its place in the array.
  const bool bare_value_ends = scan_.open.empty() && (c == '\n' || (in_array_ && (c == ',' || c == ']')));
  if (scan_.previous != 0 && (bare_value_ends || next_trade_starts())) {
    scan_.done = true;
    return;
  }
  if (skip_comment()) {
    text += ' ';
    return;
  }
  take();
  if (c == '}' || c == ']') close_bracket(c, text);
  if ((c == '{' || c == '[') && scan_.open.size() < max_record_bytes) scan_.open += c;
  scan_.in_string = c == '"';
  if (!is_blank(c)) scan_.previous = c;
  text += c;
}

void JsonSplitter::advance(std::string& text) {
  const int c = stream_.peek();
  if (c == TextStream::end) {
    scan_.done = true;
  } else if (!scan_.in_string || c == '\n') {
    scan_.in_string = scan_.escaped = false;
    advance_outside_string(text);
  } else {
    text += static_cast<char>(take());
    scan_.in_string = scan_.escaped || c != '"';
    scan_.escaped = !scan_.escaped && c == '\\';
  }
}

std::optional<JsonRecord> JsonSplitter::next() {
  JsonRecord record;
  for (; !scan_.done; record.text.clear()) advance(record.text);  // The rest of a trade that was too large.

  skip_between_trades();
  record.first_line = record.last_line = stream_.line();
  if (stream_.peek() == TextStream::end) {
    if (!std::exchange(in_array_, false)) return std::nullopt;
    record.fault = "the array of trades has no closing ], so the file may be cut short";
    return record;
  }
  scan_ = {.indent = column_, .first_line = record.first_line};
  while (!scan_.done && record.text.size() <= max_record_bytes) advance(record.text);
  if (record.text.size() > max_record_bytes) {
    record.fault = "the trade is larger than the limit of 16 MiB";
    record.text.clear();
  }
  record.text.resize(record.text.find_last_not_of(" \t\n") + 1);
  record.last_line += static_cast<std::size_t>(std::count(record.text.begin(), record.text.end(), '\n'));
  return record;
}

}  // namespace wicker::tools
