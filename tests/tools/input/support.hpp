#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <doctest/doctest.h>

#include "tools/input/book_reader.hpp"

namespace wicker::tools {

/// Every file that the book names holds `file`.
inline std::vector<BookEntry> read_book(const std::string& bytes, const std::string& file = "",
                                        const InputOptions& options = {}) {
  const auto open = [&](const std::string& path) { return TextStream::from_bytes(file, path); };
  BookReader reader(TextStream::from_bytes(bytes), TradeReader("", {}, open), options);
  std::vector<BookEntry> entries;
  while (std::optional<BookEntry> entry = reader.next()) entries.push_back(std::move(*entry));
  return entries;
}

inline Trade only_trade(const std::string& bytes, const std::string& file = "",
                        const InputOptions& options = {}) {
  const std::vector<BookEntry> entries = read_book(bytes, file, options);
  REQUIRE(entries.size() == 1);
  CHECK(entries[0].error == "");
  return entries[0].trade;
}

inline std::string only_error(const std::string& bytes, const std::string& file = "") {
  return read_book(bytes, file).at(0).error;
}

/// All that is said about the first trade.
inline std::string first_warnings(const std::string& bytes, const std::string& file = "") {
  std::string text;
  for (const std::string& warning : read_book(bytes, file).at(0).all_warnings()) text += warning + '\n';
  return text;
}

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal_of(Action action) {
  try {
    static_cast<void>(action());
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline void check_mentions(const std::string& message, std::string_view words) {
  CHECK_MESSAGE(message.find(words) != std::string::npos, message, " lacks ", std::string(words));
}

}  // namespace wicker::tools
