// A book's risk and a trade's implied values, for Python.
#pragma once

#include <pybind11/pybind11.h>

#include <string>
#include <vector>

#include "pricing/desk/implied.hpp"
#include "pricing/desk/shift.hpp"
#include "tools/python/reading.hpp"

namespace wicker::tools {

/// What `wicker risk --json` prints.
[[nodiscard]] std::string risk_as_json(const Book& book, const Options& options,
                                       const pricing::ShiftLists& shifts);

/// For the one trade of the book, the arguments of wicker.Implied.
[[nodiscard]] pybind11::dict implied_as_dict(const Book& book, Options options,
                                             const pricing::ImpliedQuestion& question);

[[nodiscard]] std::vector<std::string> listed_names(const MarketFile& market);

}  // namespace wicker::tools
