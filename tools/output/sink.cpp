#include "tools/output/sink.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <tuple>
#include <utility>

#include <wicker/error.hpp>

#include "tools/output/escape.hpp"
#include "tools/output/interrupt.hpp"

namespace wicker::tools {
namespace {

void wait_until_writable(int descriptor) {
  pollfd request{descriptor, POLLOUT, 0};
  while (poll(&request, 1, -1) < 0 && errno == EINTR) continue;
}

bool is_regular_file(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
}

}  // namespace

Sink::Sink(const std::string& path, std::size_t kept_bytes)
    : name_(path),
      descriptor_(open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)),
      owned_(true) {
  if (descriptor_ < 0) throw InputError(path, "cannot be written: " + std::generic_category().message(errno));
  if (is_regular_file(descriptor_) && ftruncate(descriptor_, static_cast<off_t>(kept_bytes)) != 0) fail(0);
}

Sink::~Sink() {
  if (owned_) ::close(descriptor_);
}

void Sink::fail(std::size_t bytes_to_take_back) const {
  const int cause = errno;
  if (bytes_to_take_back > 0 && is_regular_file(descriptor_)) {
    std::ignore =
        ftruncate(descriptor_, lseek(descriptor_, 0, SEEK_CUR) - static_cast<off_t>(bytes_to_take_back));
  }
  throw std::system_error(cause, std::generic_category(), "cannot write to " + name_);
}

void Sink::write(std::string_view text) const {
  if (text.empty()) return;
  wait_until_writable(descriptor_);  // Outside the guard, so that a stalled pipe cannot hold up Ctrl-C.
  const InterruptGuard guard;
  for (std::size_t written = 0; written < text.size();) {
    const ssize_t count = ::write(descriptor_, text.data() + written, text.size() - written);
    if (count >= 0) {
      written += static_cast<std::size_t>(count);
    } else if (errno == EAGAIN) {
      wait_until_writable(descriptor_);
    } else if (errno != EINTR) {
      fail(written);
    }
  }
}

void Sink::close() {
  // Closing a copy flushes as closing the original would, and leaves standard output open.
  const int last_use = std::exchange(owned_, false) ? descriptor_ : dup(descriptor_);
  if (last_use >= 0 && ::close(last_use) != 0) fail(0);
}

void print(std::string_view text) { Sink().write(text); }

std::string message_line(std::string_view message) { return "wicker: " + printable(message) + '\n'; }

void print_message(std::string_view message) { print_to_error_stream(message_line(message)); }

void print_to_error_stream(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace wicker::tools
