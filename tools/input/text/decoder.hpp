#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace wicker::tools {

/// Turns bytes, which may be cut anywhere, into UTF-8 with '\n' line ends. The first bytes tell the encoding.
class Decoder {
 public:
  /// Appends to `text` all that `bytes` completes. Throws InputError, with no field, for what is not text.
  void decode(std::string_view bytes, bool last, std::string& text);

  /// Whether any byte so far was not UTF-8, and was taken for Windows-1252.
  [[nodiscard]] bool has_guessed() const { return guessed_; }

 private:
  void append_clean(std::string_view utf8, std::string& text);

  std::string undecoded_;
  std::optional<std::string> wide_encoding_;  ///< Unset until it is known; empty for UTF-8 and Windows-1252.
  bool guessed_ = false;
  bool after_carriage_return_ = false;
};

/// Valid UTF-8 as it is, with any other byte read as Windows-1252.
[[nodiscard]] std::string to_utf8(std::string_view bytes);

}  // namespace wicker::tools
