#include "multigrid/grid/field.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "multigrid/grid/layout.hpp"

namespace wicker::multigrid {

void ask_for_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (std::align(huge_page, huge_page, block, bytes) != nullptr) {
    madvise(block, bytes - bytes % huge_page, MADV_HUGEPAGE);
  }
#endif
}

// calloc leaves a large block untouched, so its pages are first written by the threads that use them.
Field::Field(std::ptrdiff_t size) : size_(size) {
  constexpr std::size_t vector_bytes = max_lanes * sizeof(double);
  std::size_t bytes = size * sizeof(double) + 3 * vector_bytes;
  void* start = std::calloc(bytes, 1);
  if (start == nullptr) throw std::bad_alloc();
  block_.reset(start);
  ask_for_huge_pages(start, bytes);
  data_ = static_cast<double*>(std::align(vector_bytes, vector_bytes, start, bytes)) + max_lanes;
}

void Field::fill(double value) { std::fill_n(data_, size_, value); }

void Field::Free::operator()(void* block) const { std::free(block); }

}  // namespace wicker::multigrid
