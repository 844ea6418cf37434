#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <vector>

#include "pricing/market/fit/quote_fit.hpp"

namespace wicker::pricing {

/// The latest fits of one surface. They differ by the forwards that turned its strikes into k.
class FitCache {
 public:
  /// fit_quotes(expiries). Threads that ask for the same fit wait for one of them; the others do not wait.
  [[nodiscard]] QuoteFit fit(const std::vector<Expiry>& expiries);

 private:
  struct Entry {
    std::vector<Expiry> expiries;
    std::mutex mutex;
    bool is_fitted = false;
    QuoteFit fit;
  };

  [[nodiscard]] std::shared_ptr<Entry> entry_for(const std::vector<Expiry>& expiries);

  std::mutex mutex_;
  std::list<std::shared_ptr<Entry>> entries_;  ///< The most recently used first.
};

}  // namespace wicker::pricing
