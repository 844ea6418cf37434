#pragma once

#include <algorithm>
#include <string>
#include <utility>

#include "tools/input/market/correlation_file.hpp"
#include "tools/input/market/file_cache.hpp"
#include "tools/input/market/surface_file.hpp"

namespace wicker::tools {

/// The files of correlations and of vols that the trades of one book name.
class MarketFiles {
 public:
  MarketFiles(std::string folder, Opener open) : folder_(std::move(folder)), open_(std::move(open)) {}

  /// A path in the book is relative to its folder, and one in a flag to the working folder.
  [[nodiscard]] std::string resolve(std::string path, bool from_flag) const {
    if (from_flag) return path;
    const bool as_given = folder_.empty() || path.starts_with('/');
    std::replace(path.begin(), path.end(), '\\', '/');  // Saved on Windows.
    return as_given ? path : folder_ + '/' + path;
  }

  // Each takes a resolved path, and throws InputError.
  const CorrelationTable& correlations(const std::string& path) {
    return correlations_.get(path, open_, "correlation");
  }
  const SurfaceFile& surface(const std::string& path, const std::string& field) {
    return surfaces_.get(path, open_, field);
  }

 private:
  std::string folder_;
  Opener open_;
  FileCache<CorrelationTable> correlations_{read_correlation_file, 16};
  FileCache<SurfaceFile> surfaces_{read_surface_file, 1024};
};

}  // namespace wicker::tools
