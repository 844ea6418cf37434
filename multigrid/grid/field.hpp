#pragma once

#include <cstddef>
#include <utility>

#include "multigrid/grid/pages.hpp"

namespace wicker::multigrid {

/// Zero-initialised doubles, aligned for vector loads. A vector of zeros lies on either side, so that a
/// stencil may read just past the ends.
class Field {
 public:
  Field() = default;
  explicit Field(std::ptrdiff_t size);
  /// Moving leaves a field empty.
  Field(Field&& other) noexcept { *this = std::move(other); }
  Field& operator=(Field&& other) noexcept {
    block_ = std::move(other.block_);
    data_ = std::exchange(other.data_, nullptr);
    size_ = std::exchange(other.size_, 0);
    return *this;
  }
  ~Field() = default;

  [[nodiscard]] std::ptrdiff_t size() const { return size_; }
  [[nodiscard]] double* data() { return data_; }
  [[nodiscard]] const double* data() const { return data_; }
  [[nodiscard]] double& operator[](std::ptrdiff_t i) { return data_[i]; }
  [[nodiscard]] double operator[](std::ptrdiff_t i) const { return data_[i]; }
  void fill(double value);
  /// Some of the doubles, as a field that does not own them.
  [[nodiscard]] Field borrow(std::ptrdiff_t first, std::ptrdiff_t size) {
    Field view;
    view.data_ = data_ + first;
    view.size_ = size;
    return view;
  }
  [[nodiscard]] bool owns_memory() const { return block_ != nullptr; }

 private:
  Memory block_;
  double* data_ = nullptr;
  std::ptrdiff_t size_ = 0;
};

}  // namespace wicker::multigrid
