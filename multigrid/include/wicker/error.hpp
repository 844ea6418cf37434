#pragma once

#include <stdexcept>
#include <string>

namespace wicker {

/// The one exception that wicker throws for bad input. what() reads "field: cause".
class InputError : public std::invalid_argument {
 public:
  InputError(const std::string& field, const std::string& cause);

  /// The input at fault, such as "spots[2]". Empty when no single field is to blame.
  [[nodiscard]] std::string field() const;
  /// What is wrong with it.
  [[nodiscard]] std::string cause() const;

 private:
  std::size_t field_length_;
};

}  // namespace wicker
