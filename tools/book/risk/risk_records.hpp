// A book's risk for programs, with every digit.
#pragma once

#include <string>

#include "tools/book/risk/book_risk.hpp"

namespace wicker::tools {

/// One object on one line.
[[nodiscard]] std::string risk_json(const BookRisk& risk);

/// One number a row, under measure,name,other_name,spots,vols,correlation,value.
[[nodiscard]] std::string risk_csv(const BookRisk& risk);

}  // namespace wicker::tools
