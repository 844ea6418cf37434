#include <wicker/error.hpp>

namespace wicker {

InputError::InputError(const std::string& field, const std::string& cause)
    : std::invalid_argument(field.empty() ? cause : field + ": " + cause), field_length_(field.size()) {}

std::string InputError::field() const { return std::string(what()).substr(0, field_length_); }

std::string InputError::cause() const {
  const std::string message = what();
  return message.substr(std::min(message.size(), field_length_ == 0 ? 0 : field_length_ + 2));
}

}  // namespace wicker
