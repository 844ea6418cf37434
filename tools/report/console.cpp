#include "tools/report/console.hpp"

#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include <fmt/format.h>
#include <wicker/error.hpp>

#include "tools/output/sink.hpp"

namespace wicker::tools::report {

StatusLine::StatusLine() : on_terminal_(isatty(STDERR_FILENO) == 1) {}

void StatusLine::show(std::string_view text) const {
  if (on_terminal_) print_to_error_stream(fmt::format("\r\033[K{}", text.substr(0, 79)));
}

void check_writable(const std::string& flag, const std::string& path) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) throw InputError(flag, path + " is a folder");
  const std::filesystem::path target = std::filesystem::exists(path, error)
                                           ? std::filesystem::path(path)
                                           : std::filesystem::absolute(path).parent_path() / ".";
  if (access(target.c_str(), W_OK) != 0) {
    throw InputError(flag, fmt::format("cannot write {}: {}", path, std::generic_category().message(errno)));
  }
}

void save(const std::string& path, std::string_view text) {
  Sink file(path);
  file.write(text);
  file.close();
}

}  // namespace wicker::tools::report
