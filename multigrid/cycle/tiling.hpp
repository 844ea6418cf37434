#pragma once

#include <algorithm>
#include <array>

#include "multigrid/grid/stencil.hpp"

namespace wicker::multigrid {

[[nodiscard]] inline int divide_up(int a, int b) { return (a + b - 1) / b; }

/// Cuts a grid for a wavefront. The last axis is cut into blocks of slabs, through which the front advances.
/// Up to two axes before it are cut into tiles, so that the front fits in the second-level cache. Each
/// stage's tiles lie a stencil's reach behind those of the stage before.
class Tiling {
 public:
  /// `fields` of the grid's size are in use at once.
  Tiling(const Stencil& stencil, int stages, int fields);

  [[nodiscard]] int blocks() const { return blocks_; }
  [[nodiscard]] int block_slabs() const { return block_slabs_; }
  /// Blocks from one stage to the next.
  [[nodiscard]] int lag() const { return lag_; }
  [[nodiscard]] int tiles() const { return inner_.tiles * outer_.tiles; }

  /// How many lines ahead another stage is, if it is earlier by `stages`, and then `blocks` further.
  [[nodiscard]] std::ptrdiff_t distance(int stages, int blocks) const {
    return (stages * lag_ + blocks) * block_lines_ +
           stages * (inner_.skew * inner_.row_lines + outer_.skew * outer_.row_lines);
  }

  /// Calls work(lines) for the runs of lines that a stage has in a tile of a block.
  template <class Work>
  void for_each_range(int stage, int tile, int block, Work work) const {
    const std::ptrdiff_t start = block * block_lines_;
    if (tiles() == 1) return work(LineRange{start, std::min(start + block_lines_, lines_)});
    const LineRange outer = outer_.lines(stage, tile / inner_.tiles);
    if (inner_.tiles == 1) return work(LineRange{start + outer.first, start + outer.last});
    const LineRange inner = inner_.lines(stage, tile % inner_.tiles);
    for (std::ptrdiff_t row = start + outer.first; row < start + outer.last; row += outer_.row_lines) {
      work(LineRange{row + inner.first, row + inner.last});
    }
  }

 private:
  /// The tiles along one axis.
  struct Cut {
    int rows = 1;
    std::ptrdiff_t row_lines = 0;
    int skew = 0;
    int tiles = 1;
    int tile_rows = 1;

    [[nodiscard]] LineRange lines(int stage, int tile) const {
      const auto edge = [&](int n) { return row_lines * std::clamp(n * tile_rows - stage * skew, 0, rows); };
      return {edge(tile), edge(tile + 1)};
    }
  };

  static Cut cut_along(const Stencil& stencil, int axis, int stages, double most_rows);

  std::ptrdiff_t lines_;
  int block_slabs_;
  std::ptrdiff_t block_lines_;
  int blocks_;
  int lag_;
  Cut inner_;
  Cut outer_;
};

}  // namespace wicker::multigrid
