#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>

#include <wicker/pricing.hpp>

namespace wicker::pricing {

/// Prices the many variants of a trade that a picture needs, one on each thread, until its time is up.
class Repricer {
 public:
  /// options.max_seconds is for all of them together.
  explicit Repricer(const Options& options);

  /// Calls work(0), ..., work(count - 1) on all threads.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& work) const;

  /// Empty for a variant that is refused, and once a limit is met.
  [[nodiscard]] std::optional<Result> operator()(const Trade& trade);

  /// Whether a limit has cost any price.
  [[nodiscard]] bool was_cut_short() const { return cut_short_; }

 private:
  Options options_;
  int threads_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<bool> cut_short_ = false;
};

}  // namespace wicker::pricing
