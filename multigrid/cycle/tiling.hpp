#pragma once

#include <algorithm>

#include "multigrid/grid/stencil.hpp"

namespace wicker::multigrid {

[[nodiscard]] inline int divide_up(int a, int b) { return (a + b - 1) / b; }

/// Cuts a grid for a wavefront. The last axis is cut into blocks of slabs, through which the front advances.
/// The axis before it is cut into tiles of rows, so that the front fits in a cache. Each stage's tiles lie a
/// stencil's reach behind those of the stage before.
class Tiling {
 public:
  /// `fields` of the grid's size are in use at once.
  Tiling(const Stencil& stencil, int stages, int fields);

  [[nodiscard]] int blocks() const { return blocks_; }
  [[nodiscard]] int block_slabs() const { return block_slabs_; }
  /// Blocks from one stage to the next.
  [[nodiscard]] int lag() const { return lag_; }
  [[nodiscard]] int tiles() const { return tiles_; }

  /// How many lines ahead another stage is, if it is earlier by `stages`, and then `blocks` further.
  [[nodiscard]] std::ptrdiff_t distance(int stages, int blocks) const {
    return (stages * lag_ + blocks) * block_lines_ + row_lines_ * stages * skew_;
  }

  /// The lines that a stage has in a tile of a block.
  [[nodiscard]] LineRange lines(int stage, int tile, int block) const {
    const std::ptrdiff_t start = block * block_lines_;
    if (tiles_ == 1) return {start, std::min(start + block_lines_, lines_)};
    const auto edge = [&](int n) {
      return row_lines_ * std::clamp(n * tile_rows_ - stage * skew_, 0, rows_);
    };
    return {start + edge(tile), start + edge(tile + 1)};
  }

 private:
  std::ptrdiff_t lines_;
  int block_slabs_;
  std::ptrdiff_t block_lines_;
  int blocks_;
  int lag_;
  int tiles_ = 1;
  int rows_ = 1;
  int tile_rows_ = 1;
  std::ptrdiff_t row_lines_ = 0;
  int skew_ = 0;
};

}  // namespace wicker::multigrid
