#include "pricing/simulation/random/sobol.hpp"

#include <algorithm>
#include <bit>

#include <boost/random/sobol.hpp>

namespace wicker::pricing::simulation {
namespace {

using SobolTable = boost::random::default_sobol_table;

/// Bratley and Fox's recurrence for the odd numbers m_k < 2^(k + 1). Direction k is m_k / 2^(k + 1).
std::array<std::uint32_t, 32> direction_numerators(std::size_t dimension) {
  std::array<std::uint32_t, 32> m{};
  m.fill(1);
  if (dimension == 0) return m;
  const unsigned polynomial = SobolTable::polynomial(dimension - 1);
  const std::size_t degree = std::bit_width(polynomial) - 1;
  for (std::size_t k = 0; k < degree; ++k) m[k] = SobolTable::minit(dimension - 1, k);
  for (std::size_t k = degree; k < m.size(); ++k) {
    m[k] = m[k - degree];
    for (std::size_t back = 1; back <= degree; ++back)
      m[k] ^= (((polynomial >> (degree - back)) & 1) * m[k - back]) << back;
  }
  return m;
}

/// The finaliser of SplitMix64.
std::uint64_t mixed(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

}  // namespace

Sobol::Sobol(std::size_t dimensions)
    : dimensions_(std::min(dimensions, std::size_t{SobolTable::max_dimension})) {
  for (std::size_t n = 0; n < dimensions_.size(); ++n) {
    auto& [directions, first_block] = dimensions_[n];
    const std::array<std::uint32_t, 32> m = direction_numerators(n);
    for (std::size_t k = 0; k < m.size(); ++k) {
      for (std::size_t bit = 0; bit <= k; ++bit) directions[k] |= ((m[k] >> bit) & 1) << (k - bit);
    }
    for (std::size_t p = 1; p < block_paths; ++p)
      first_block[p] = first_block[p & (p - 1)] ^ directions[std::countr_zero(p)];
  }
}

void Sobol::normals(std::size_t dimension, Block block, Row& out) const {
  const bool reused = dimension >= dimensions_.size();
  const Dimension& source = dimensions_[reused ? dimension % dimensions_.size() : dimension];
  Coordinates points{source.first_block.data(), 0, mixed(std::uint64_t{block.scrambling} << 32 | dimension)};
  if (reused) points.key = mixed(points.key ^ block.index);
  for (std::uint32_t bits = block.index; bits != 0; bits &= bits - 1)
    points.of_block ^= source.directions[block_bits + std::countr_zero(bits)];
  rows().normals(points, out);
}

}  // namespace wicker::pricing::simulation
