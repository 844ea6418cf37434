#include "tools/book/lookahead.hpp"

#include <utility>

namespace wicker::tools {

bool Lookahead::read_ahead() {
  try {
    if (std::optional<BookEntry> entry = ended_ ? std::nullopt : book_.next()) {
      ahead_.push_back(std::move(*entry));
      return true;
    }
  } catch (...) {
    fault_ = std::current_exception();
  }
  ended_ = true;
  return false;
}

std::optional<BookEntry> Lookahead::next() {
  if (!has_more()) return std::nullopt;
  BookEntry entry = std::move(ahead_.front());
  ahead_.pop_front();
  return entry;
}

bool Lookahead::would_wait() { return ahead_.empty() && !ended_ && book_.stream().is_waiting({}); }

void Lookahead::rethrow() const {
  if (fault_) std::rethrow_exception(fault_);
}

}  // namespace wicker::tools
