#pragma once

#include <variant>

#include <wicker/surface.hpp>

#include "pricing/market/fit/fit_cache.hpp"

namespace wicker {

/// A surface as the user gave it, and the fits of its quotes.
class Surface {
 public:
  explicit Surface(std::variant<Ssvi, VolQuotes> given) : given_(std::move(given)) {}

  [[nodiscard]] const std::variant<Ssvi, VolQuotes>& given() const { return given_; }
  [[nodiscard]] pricing::FitCache& fits() const { return fits_; }

 private:
  std::variant<Ssvi, VolQuotes> given_;
  mutable pricing::FitCache fits_;
};

}  // namespace wicker
