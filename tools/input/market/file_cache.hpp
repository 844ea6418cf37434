#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <variant>

#include <wicker/error.hpp>

#include "tools/input/text/text_stream.hpp"

namespace wicker::tools {

using Opener = std::function<TextStream(const std::string& path)>;

/// What the files that a book names hold, or why they were refused, so that each is read once.
template <class Content>
class FileCache {
 public:
  /// It starts afresh once it holds `capacity` files, which keeps memory flat.
  FileCache(Content (*read)(TextStream&), std::size_t capacity) : read_(read), capacity_(capacity) {}

  /// Valid until the next call. Throws InputError under the name `field`.
  const Content& get(const std::string& path, const Opener& open, const std::string& field) {
    auto kept = files_.find(path);
    if (kept == files_.end()) {
      if (files_.size() == capacity_) files_.clear();
      kept = files_.emplace(path, load(path, open)).first;
    }
    if (const std::string* refusal = std::get_if<std::string>(&kept->second))
      throw InputError(field, *refusal);
    return std::get<Content>(kept->second);
  }

 private:
  using Loaded = std::variant<Content, std::string>;

  [[nodiscard]] Loaded load(const std::string& path, const Opener& open) const {
    try {
      TextStream stream = open(path);
      return read_(stream);
    } catch (const InputError& error) {
      return std::string(error.what());
    }
  }

  Content (*read_)(TextStream&);
  std::size_t capacity_;
  std::map<std::string, Loaded> files_;
};

}  // namespace wicker::tools
