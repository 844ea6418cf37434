#pragma once

#include <random>

#include "multigrid/grid/field.hpp"
#include "multigrid/grid/layout.hpp"

namespace wicker {

/// Uniform between `low` and `high` at the unknowns, and 0 in the padding.
inline multigrid::Field uniform_field(const multigrid::Layout& layout, unsigned seed, double low = -1,
                                      double high = 1) {
  std::mt19937 random(seed);
  multigrid::Field field(layout.doubles());
  multigrid::for_each_unknown(layout, [&](const multigrid::MultiIndex& /*index*/, std::ptrdiff_t at) {
    field[at] = std::uniform_real_distribution(low, high)(random);
  });
  return field;
}

}  // namespace wicker
