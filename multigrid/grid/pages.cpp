#include "multigrid/grid/pages.hpp"

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace wicker::multigrid {
#ifdef __linux__
namespace {

constexpr std::size_t small_page = std::size_t{4} << 10;
constexpr std::size_t huge_page = std::size_t{2} << 20;

std::size_t bytes_to_boundary(const void* address, std::size_t page) {
  return -reinterpret_cast<std::uintptr_t>(address) % page;
}

/// Only a hint: where the system refuses, the pages fault when they are written.
void populate([[maybe_unused]] char* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  if (bytes < 16 * small_page) return;  // The heap has mostly used so small a block before.
  const std::size_t skipped = bytes_to_boundary(start, small_page);
  madvise(start + skipped, bytes - skipped, MADV_POPULATE_WRITE);
#endif
}

/// calloc would write the zeros before the pages are prepared.
Memory allocate_on_heap(std::size_t bytes) {
  Memory block(std::malloc(bytes));
  if (!block) throw std::bad_alloc();
  prepare_pages(block.get(), bytes);
  std::memset(block.get(), 0, bytes);
  return block;
}

}  // namespace

void prepare_pages(void* block, std::size_t bytes) {
  char* start = static_cast<char*>(block);
  const std::size_t head = bytes_to_boundary(start, huge_page);
  if (bytes < head + huge_page) return populate(start, bytes);
  const std::size_t tail = (bytes - head) % huge_page;
  madvise(start + head, bytes - head - tail, MADV_HUGEPAGE);
  populate(start, head);
  populate(start + bytes - tail, tail);
}

Memory allocate_zeros(std::size_t bytes) {
  // A huge page that would be three quarters full is taken whole.
  if (bytes % huge_page >= huge_page / 4 * 3) bytes += huge_page - bytes % huge_page;
  if (bytes < huge_page) return allocate_on_heap(bytes);
  const std::size_t mapped = bytes + huge_page;
  void* mapping = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  const std::size_t head = bytes_to_boundary(mapping, huge_page);
  if (head > 0) munmap(mapping, head);
  Memory block(static_cast<char*>(mapping) + head, {mapped - head});
  prepare_pages(block.get(), bytes);
  return block;
}

void ReleaseMemory::operator()(void* block) const {
  if (mapped_bytes == 0) return std::free(block);
  munmap(block, mapped_bytes);
}
#else
void prepare_pages(void* /*block*/, std::size_t /*bytes*/) {}

Memory allocate_zeros(std::size_t bytes) {
  Memory block(std::calloc(bytes, 1));
  if (!block) throw std::bad_alloc();
  return block;
}

void ReleaseMemory::operator()(void* block) const { std::free(block); }
#endif

}  // namespace wicker::multigrid
