#pragma once

#include <deque>
#include <exception>
#include <optional>

#include "tools/input/book_reader.hpp"

namespace wicker::tools {

/// The entries of a book, which can be read ahead. A fault of the whole file ends them early, and is kept
/// until the trades before it have been priced.
class Lookahead {
 public:
  explicit Lookahead(BookReader& book) : book_(book) {}

  /// Reads one more entry into waiting. False at the end.
  bool read_ahead();
  [[nodiscard]] bool has_more() { return !ahead_.empty() || read_ahead(); }
  [[nodiscard]] std::optional<BookEntry> next();

  /// Whether next() would wait for a silent pipe.
  [[nodiscard]] bool would_wait();

  void rethrow() const;

 private:
  BookReader& book_;
  std::deque<BookEntry> ahead_;
  bool ended_ = false;
  std::exception_ptr fault_;
};

}  // namespace wicker::tools
