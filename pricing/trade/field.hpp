#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include <wicker/error.hpp>

namespace wicker::pricing {

/// The name of an input, such as vols[2].times[0]. It is spelt out only when there is something to report.
class Field {
 public:
  /// Whatever is passed in must outlive the Field, and so must a Field outlive its parts.
  constexpr explicit Field(std::string_view name) : name_(name) {}

  [[nodiscard]] Field operator[](std::size_t index) const { return {this, {}, index}; }
  [[nodiscard]] Field member(std::string_view name) const { return {this, name, std::nullopt}; }

  [[nodiscard]] std::string text() const {
    if (parent_ == nullptr) return std::string(name_);
    return index_ ? fmt::format("{}[{}]", parent_->text(), *index_)
                  : fmt::format("{}.{}", parent_->text(), name_);
  }

  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<const Args&...> cause, const Args&... args) const {
    throw InputError(text(), fmt::format(cause, args...));
  }

  void require_finite(double value) const {
    if (!std::isfinite(value))
      refuse("must be a finite number, not {}", std::isnan(value) ? "NaN" : "infinity");
  }

  void require_positive(double value) const {
    require_finite(value);
    if (value <= 0) refuse("must be positive, but is {}", value);
  }

  void require_not_negative(double value) const {
    require_finite(value);
    if (value < 0) refuse("cannot be negative, but is {}", value);
  }

 private:
  Field(const Field* parent, std::string_view name, std::optional<std::size_t> index)
      : parent_(parent), name_(name), index_(index) {}

  const Field* parent_ = nullptr;
  std::string_view name_;
  std::optional<std::size_t> index_;
};

}  // namespace wicker::pricing
