#include "tools/input/text/text_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <optional>
#include <system_error>
#include <utility>

#include <wicker/error.hpp>

#include "tools/input/text/decoder.hpp"

namespace wicker::tools {

/// Bytes in memory or behind a file descriptor, and how far they have been decoded.
class TextStream::Source {
 public:
  Source(std::string name, std::string bytes) : name_(std::move(name)), memory_(std::move(bytes)) {}

  Source(std::string name, int descriptor) : name_(std::move(name)), descriptor_(descriptor) {
    struct stat status {};
    if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) start_ = lseek(descriptor_, 0, SEEK_CUR);
  }

  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  ~Source() { close_descriptor(); }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool has_guessed() const { return decoder_.has_guessed(); }
  [[nodiscard]] bool can_rewind() const { return descriptor_ < 0 || start_ >= 0; }

  [[nodiscard]] bool is_file(const std::string& path) const {
    struct stat own {};
    struct stat other {};
    return start_ >= 0 && fstat(descriptor_, &own) == 0 && stat(path.c_str(), &other) == 0 &&
           own.st_dev == other.st_dev && own.st_ino == other.st_ino;
  }

  /// False at the end. A fault is thrown only once the text before it has been handed out.
  bool append_to(std::string& text) {
    if (fault_) throw InputError(name_, *fault_);
    if (finished_) return false;
    try {
      const std::string bytes = descriptor_ < 0 ? memory_ : read_chunk();
      finished_ = descriptor_ < 0 || bytes.empty();
      decoder_.decode(bytes, finished_, text);
    } catch (const InputError& error) {
      fault_ = error.cause();
    }
    return true;
  }

  [[nodiscard]] bool would_block(std::chrono::milliseconds patience) const {
    pollfd request{descriptor_, POLLIN, 0};
    return !can_rewind() && !finished_ && !fault_ &&
           poll(&request, 1, static_cast<int>(patience.count())) == 0;
  }

  void spool() {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> copy(std::tmpfile(), std::fclose);
    const auto require = [&](bool done) {
      if (!done) throw std::system_error(errno, std::generic_category(), "cannot keep a copy of " + name_);
    };
    require(copy != nullptr);
    for (std::string bytes = read_chunk(); !bytes.empty(); bytes = read_chunk()) {
      require(std::fwrite(bytes.data(), 1, bytes.size(), copy.get()) == bytes.size());
    }
    require(std::fflush(copy.get()) == 0);
    close_descriptor();
    descriptor_ = dup(fileno(copy.get()));
    require(descriptor_ >= 0);
    start_ = 0;
    rewind();
  }

  void rewind() {
    if (descriptor_ >= 0 && lseek(descriptor_, start_, SEEK_SET) < 0) {
      throw std::system_error(errno, std::generic_category(), "cannot read " + name_ + " again");
    }
    decoder_ = {};
    finished_ = false;
    fault_.reset();
  }

 private:
  [[nodiscard]] std::string read_chunk() const {
    std::string bytes(std::size_t{1} << 16, '\0');
    ssize_t count = 0;
    while ((count = read(descriptor_, bytes.data(), bytes.size())) < 0) {
      if (errno != EINTR)
        throw InputError(name_, "cannot be read: " + std::generic_category().message(errno));
    }
    bytes.resize(static_cast<std::size_t>(count));
    return bytes;
  }

  void close_descriptor() const {
    if (descriptor_ > STDIN_FILENO) close(descriptor_);
  }

  std::string name_;
  std::string memory_;
  int descriptor_ = -1;
  off_t start_ = -1;  ///< Of a regular file.
  Decoder decoder_;
  bool finished_ = false;
  std::optional<std::string> fault_;
};

TextStream::TextStream(std::unique_ptr<Source> source) : source_(std::move(source)) {}
TextStream::TextStream(TextStream&&) noexcept = default;
TextStream& TextStream::operator=(TextStream&&) noexcept = default;
TextStream::~TextStream() = default;

TextStream TextStream::open(const std::string& path) {
  if (path == "-") return TextStream(std::make_unique<Source>("standard input", STDIN_FILENO));
  std::string name = to_utf8(path);
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) throw InputError(name, "cannot be opened: " + std::generic_category().message(errno));
  return TextStream(std::make_unique<Source>(std::move(name), descriptor));
}

TextStream TextStream::from_bytes(std::string bytes, std::string name) {
  return TextStream(std::make_unique<Source>(std::move(name), std::move(bytes)));
}

const std::string& TextStream::name() const { return source_->name(); }

bool TextStream::has_guessed_encoding() const { return source_->has_guessed(); }

bool TextStream::is_file(const std::string& path) const { return source_->is_file(path); }

bool TextStream::refill() {
  text_.erase(0, std::exchange(position_, 0));
  return source_->append_to(text_);
}

bool TextStream::is_waiting(std::chrono::milliseconds patience) {
  return text_.find_first_not_of(" \t\n,", position_) == std::string::npos && source_->would_block(patience);
}

bool TextStream::can_rewind() const { return source_->can_rewind(); }

void TextStream::make_rewindable() {
  if (!can_rewind()) source_->spool();
}

void TextStream::rewind() {
  source_->rewind();
  text_.clear();
  position_ = 0;
  line_ = 1;
}

}  // namespace wicker::tools
