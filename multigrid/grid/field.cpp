#include "multigrid/grid/field.hpp"

#include <algorithm>
#include <memory>

#include "multigrid/grid/layout.hpp"

namespace wicker::multigrid {

Field::Field(std::ptrdiff_t size) : size_(size) {
  constexpr std::size_t vector_bytes = max_lanes * sizeof(double);
  std::size_t bytes = size * sizeof(double) + 3 * vector_bytes;
  block_ = allocate_zeros(bytes);
  void* start = block_.get();
  data_ = static_cast<double*>(std::align(vector_bytes, vector_bytes, start, bytes)) + max_lanes;
}

void Field::fill(double value) { std::fill_n(data_, size_, value); }

}  // namespace wicker::multigrid
