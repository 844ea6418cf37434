#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <doctest/doctest.h>

#include "tools/input/book_reader.hpp"

namespace wicker::tools {

/// Every correlation file that the book names holds `correlations`.
inline std::vector<BookEntry> read_book(const std::string& bytes, const std::string& correlations = "") {
  const auto open = [&](const std::string& path) { return TextStream::from_bytes(correlations, path); };
  BookReader reader(TextStream::from_bytes(bytes), TradeReader("", {}, open));
  std::vector<BookEntry> entries;
  while (std::optional<BookEntry> entry = reader.next()) entries.push_back(std::move(*entry));
  return entries;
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
