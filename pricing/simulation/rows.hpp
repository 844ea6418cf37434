// Arithmetic on one number for each path of a block, in the machine's widest vectors.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "multigrid/kernels/dispatch.hpp"

namespace wicker::pricing::simulation {

inline constexpr int block_bits = 8;
inline constexpr std::size_t block_paths = std::size_t{1} << block_bits;

struct alignas(64) Row : std::array<double, block_paths> {};
using Rows = std::vector<Row>;

/// One coordinate of a block's Sobol points, with the bits reversed, and the key to their scrambling.
struct Coordinates {
  const std::uint32_t* within_block = nullptr;
  std::uint32_t of_block = 0;  ///< Added to each of them, bit by bit.
  std::uint64_t key = 0;
};

struct BandSums {
  double weight = 0;
  double weight_times_value = 0;
};

/// The last argument is the result, and may be one of the others.
struct RowKernels {
  /// Scrambles the points, and maps them to standard normals, in single precision.
  void (*normals)(const Coordinates& points, Row& out);
  /// first = share x whole + deviation x first, and whole keeps the rest.
  void (*part)(double share, double deviation, Row& whole, Row& first);
  void (*fill)(double value, Row& out);
  /// factor x x + constant.
  void (*affine)(double factor, const Row& x, double constant, Row& out);
  /// Adds factor x the sum of weights[n] x rows[n].
  void (*add)(double factor, std::span<const double> weights, const Row* rows, Row& out);
  void (*multiply)(const Row& x, const Row& y, Row& out);
  void (*divide)(const Row& x, const Row& y, Row& out);
  /// factor x exp(x + shift) + constant.
  void (*exp)(double factor, const Row& x, double shift, double constant, Row& out);
  void (*log)(const Row& x, Row& out);
  /// The larger of itself and factor x (x + shift).
  void (*raise)(double factor, const Row& x, double shift, Row& out);
  /// The entry of `weights` at the place of rows[n] among the rows, largest first. Ties go by n.
  void (*weight_of_rank)(std::span<const double> weights, const Row* rows, std::size_t n, Row& out);
  /// Linear between equally spaced entries from -reach to reach, and constant beyond.
  void (*interpolate)(std::span<const double> table, double reach, const Row& x, Row& out);
  /// Multiplies by 1 - exp(-rate x before x after), or by 0 unless both are positive.
  void (*survive)(double rate, const Row& before, const Row& after, Row& out);
  /// The weight where low <= value < high, and 0 elsewhere.
  BandSums (*band)(const Row& weight, const Row& value, double low, double high, Row& out);
  /// Moves the share of `weight` that does not survive to `out`, and returns its sum.
  double (*take)(const Row& survival, Row& weight, Row& out);
};

[[nodiscard]] RowKernels row_kernels(multigrid::InstructionSet set);

/// Those of the best instruction set.
[[nodiscard]] inline const RowKernels& rows() {
  static const RowKernels best = row_kernels(multigrid::best_instruction_set());
  return best;
}

inline void add_row(double factor, const Row& x, Row& out) {
  constexpr double one = 1;
  rows().add(factor, {&one, 1}, &x, out);
}

}  // namespace wicker::pricing::simulation
