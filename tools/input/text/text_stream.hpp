#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <string>

namespace wicker::tools {

/// The most text that one trade, or one row of a table, may take.
inline constexpr std::size_t max_record_bytes = std::size_t{16} << 20;

/// The one decoding layer. Whatever the input was saved as (UTF-8, UTF-16 or UTF-32 with or without a
/// byte-order mark, Windows-1252, any line ends), it comes out as valid UTF-8 with '\n', a piece at a time.
/// Throws InputError when the input cannot be read or is not text.
class TextStream {
 public:
  static constexpr int end = -1;

  /// Opens a file, or standard input for "-".
  [[nodiscard]] static TextStream open(const std::string& path);
  [[nodiscard]] static TextStream from_bytes(std::string bytes, std::string name = "");

  TextStream(TextStream&&) noexcept;
  TextStream& operator=(TextStream&&) noexcept;
  ~TextStream();

  /// The byte that is `ahead` bytes on, or `end`.
  [[nodiscard]] int peek(std::size_t ahead = 0) {
    while (position_ + ahead >= text_.size()) {
      if (!refill()) return end;
    }
    return static_cast<unsigned char>(text_[position_ + ahead]);
  }

  int get() {
    const int c = peek();
    if (c != end) ++position_;
    if (c == '\n') ++line_;
    return c;
  }

  /// The line of the next byte, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// The input as messages call it.
  [[nodiscard]] const std::string& name() const;

  /// Whether any byte so far was taken for Windows-1252.
  [[nodiscard]] bool has_guessed_encoding() const;

  /// Whether `path` leads to the file that is being read.
  [[nodiscard]] bool is_file(const std::string& path) const;

  /// True when a pipe or a terminal is still open but has nothing more to give for now.
  [[nodiscard]] bool is_waiting(std::chrono::milliseconds patience);

  /// False for a pipe or a terminal.
  [[nodiscard]] bool can_rewind() const;
  /// Copies a pipe to a temporary file, so that it can be rewound. Call it before reading.
  void make_rewindable();
  void rewind();

 private:
  class Source;

  explicit TextStream(std::unique_ptr<Source> source);
  bool refill();

  std::unique_ptr<Source> source_;
  std::string text_;
  std::size_t position_ = 0;
  std::size_t line_ = 1;
};

}  // namespace wicker::tools
