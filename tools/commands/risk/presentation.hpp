// A book's risk for people.
#pragma once

#include <string>

#include "tools/book/risk/book_risk.hpp"

namespace wicker::tools {

[[nodiscard]] std::string risk_text(const BookRisk& risk);

/// `book` is the path of the file, or empty.
[[nodiscard]] std::string risk_page(const BookRisk& risk, const std::string& book);

}  // namespace wicker::tools
