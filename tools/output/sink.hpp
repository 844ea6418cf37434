#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace wicker::tools {

/// Where results go. Nothing is buffered, an interrupt waits for the end of a write, and a write that fails
/// is taken back where it can be and throws std::system_error. So the output is always whole records.
class Sink {
 public:
  /// Standard output.
  Sink() = default;
  /// A file, of which the first `kept_bytes` stay. Throws InputError when it cannot be opened.
  explicit Sink(const std::string& path, std::size_t kept_bytes = 0);
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;
  ~Sink();

  void write(std::string_view text) const;
  /// Some file systems report a full disk only here.
  void close();

 private:
  [[noreturn]] void fail(std::size_t bytes_to_take_back) const;

  std::string name_ = "standard output";
  int descriptor_ = 1;
  bool owned_ = false;
};

/// Writes results to standard output, as Sink does.
void print(std::string_view text);

/// "wicker: message", made printable, as a line.
[[nodiscard]] std::string message_line(std::string_view message);

/// Writes the message_line to standard error.
void print_message(std::string_view message);

/// Writes to standard error as it is. Failure is not reported, since there is nowhere left to report it.
void print_to_error_stream(std::string_view text);

}  // namespace wicker::tools
