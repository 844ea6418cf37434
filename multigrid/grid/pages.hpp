// Memory for grids. Taken one by one, the page faults of a solve can cost as much as its cycles.
#pragma once

#include <cstddef>
#include <memory>

namespace wicker::multigrid {

struct ReleaseMemory {
  std::size_t mapped_bytes = 0;  ///< 0 for a block from the heap.
  void operator()(void* block) const;
};

using Memory = std::unique_ptr<void, ReleaseMemory>;

/// Throws std::bad_alloc. The huge pages of a large block stay untouched, so they are first written by the
/// threads that use them, or never.
[[nodiscard]] Memory allocate_zeros(std::size_t bytes);

/// Call before a block is first written. Asks for huge pages where they fit, which also cuts the TLB misses
/// of a wide stencil, and maps the small pages around them all at once.
void prepare_pages(void* block, std::size_t bytes);

}  // namespace wicker::multigrid
