#pragma once

#include <map>
#include <string>
#include <vector>

#include <wicker/trade.hpp>

namespace wicker::tools {

/// Lets equal quotes share one Curve::surface, which holds their fit, so that a book fits them once.
class SurfacePool {
 public:
  /// Replaces each quoted surface by the first equal one that the pool has seen.
  void share(std::vector<Curve>& vols);

 private:
  std::map<std::string, Curve> known_;  ///< By the bytes of the quotes.
};

}  // namespace wicker::tools
