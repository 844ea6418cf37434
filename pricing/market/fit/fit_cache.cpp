#include "pricing/market/fit/fit_cache.hpp"

#include <algorithm>

namespace wicker::pricing {
namespace {

/// Enough for a ladder of spots, or for maturities that each take in another cash dividend.
constexpr std::size_t most_cached_fits = 64;

}  // namespace

std::shared_ptr<FitCache::Entry> FitCache::entry_for(const std::vector<Expiry>& expiries) {
  const std::scoped_lock lock(mutex_);
  const auto found =
      std::ranges::find_if(entries_, [&](const auto& entry) { return entry->expiries == expiries; });
  if (found != entries_.end()) {
    entries_.splice(entries_.begin(), entries_, found);
  } else {
    entries_.emplace_front(std::make_shared<Entry>())->expiries = expiries;
    if (entries_.size() > most_cached_fits) entries_.pop_back();
  }
  return entries_.front();
}

QuoteFit FitCache::fit(const std::vector<Expiry>& expiries) {
  const std::shared_ptr<Entry> entry = entry_for(expiries);
  const std::scoped_lock lock(entry->mutex);
  if (!entry->is_fitted) entry->fit = fit_quotes(expiries);
  entry->is_fitted = true;
  return entry->fit;
}

}  // namespace wicker::pricing
