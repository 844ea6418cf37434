#pragma once

#include <optional>
#include <string>
#include <vector>

#include <wicker/fourier.hpp>

namespace wicker::tools::lfa {

struct Finding {
  std::string name;
  double value = 0;
  std::string meaning;
  std::optional<double> observed{};  ///< On a periodic grid.
  int decimals = 4;
};

/// Prints the findings, and the symbol if there is one: as a table, or as one JSON object.
void print_findings(const std::vector<Finding>& findings, const std::optional<fourier::Symbol>& symbol,
                    bool json);

}  // namespace wicker::tools::lfa
