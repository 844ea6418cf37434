#pragma once

#include <cstdint>
#include <vector>

#include "pricing/simulation/rows.hpp"

namespace wicker::pricing::simulation {

/// Which paths: a block of consecutive points in one of the independent scramblings of the sequence.
struct Block {
  std::uint32_t scrambling = 0;
  std::uint32_t index = 0;
};

/// Sobol's sequence, with the direction numbers of Joe and Kuo. A coordinate depends only on its dimension
/// and its block, so paths can be made in any order and on any thread.
class Sobol {
 public:
  /// Beyond the 3667 of the table, dimensions use it again and are scrambled afresh in each block.
  explicit Sobol(std::size_t dimensions);

  void normals(std::size_t dimension, Block block, Row& out) const;

 private:
  struct Dimension {
    std::array<std::uint32_t, 32> directions{};  ///< With their bits reversed.
    std::array<std::uint32_t, block_paths> first_block{};
  };

  std::vector<Dimension> dimensions_;
};

}  // namespace wicker::pricing::simulation
