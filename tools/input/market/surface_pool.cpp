#include "tools/input/market/surface_pool.hpp"

#include <wicker/surface.hpp>

namespace wicker::tools {
namespace {

std::string quote_bytes(const VolQuotes& quotes) {
  std::vector<double> numbers;
  const auto add = [&](const std::vector<double>& list) {
    numbers.push_back(static_cast<double>(list.size()));
    numbers.insert(numbers.end(), list.begin(), list.end());
  };
  numbers.push_back(static_cast<double>(quotes.times.size()));
  for (const Time& time : quotes.times) {
    add({time.years, time.date
                         ? static_cast<double>(std::chrono::sys_days(*time.date).time_since_epoch().count())
                         : unset});
  }
  add(quotes.strikes);
  add(quotes.moneyness);
  for (const std::vector<double>& row : quotes.values) add(row);
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double)};
}

}  // namespace

void SurfacePool::share(std::vector<Curve>& vols) {
  constexpr std::size_t surfaces_kept = 1024;  // Keeps memory flat where every trade has quotes of its own.
  for (Curve& entry : vols) {
    const VolQuotes* quotes = quotes_of(entry);
    if (quotes == nullptr) continue;
    if (known_.size() > surfaces_kept) known_.clear();
    entry = known_.emplace(quote_bytes(*quotes), entry).first->second;
  }
}

}  // namespace wicker::tools
