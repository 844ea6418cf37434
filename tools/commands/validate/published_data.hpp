// Files of data/, compiled in so that an installed program needs none.
#pragma once

#include <string_view>

namespace wicker::tools::validate::embedded {

extern const std::string_view smoothing;    ///< papers/smoothing.csv
extern const std::string_view cycles;       ///< papers/cycles.csv
extern const std::string_view products;     ///< papers/products.csv
extern const std::string_view multicolour;  ///< papers/multicolour.csv
extern const std::string_view composite;    ///< papers/composite.csv
extern const std::string_view published;    ///< references/published.jsonl
extern const std::string_view structured;   ///< The published rows of references/structured.jsonl

}  // namespace wicker::tools::validate::embedded
