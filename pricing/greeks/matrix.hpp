#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace wicker::pricing {

/// Cuts the entries of a Greek into rows of `size`. A Greek without entries has no rows.
[[nodiscard]] inline std::vector<std::vector<double>> rows_of(std::span<const double> entries,
                                                              std::size_t size) {
  std::vector<std::vector<double>> rows;
  for (std::size_t first = 0; first < entries.size(); first += size) {
    const std::span row = entries.subspan(first, size);
    rows.emplace_back(row.begin(), row.end());
  }
  return rows;
}

}  // namespace wicker::pricing
