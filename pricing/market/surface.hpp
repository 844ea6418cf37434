#pragma once

#include <variant>

#include <wicker/surface.hpp>

namespace wicker {

/// A surface as the user gave it.
class Surface {
 public:
  explicit Surface(std::variant<Ssvi, VolQuotes> given) : given_(std::move(given)) {}

  [[nodiscard]] const std::variant<Ssvi, VolQuotes>& given() const { return given_; }

 private:
  std::variant<Ssvi, VolQuotes> given_;
};

}  // namespace wicker
