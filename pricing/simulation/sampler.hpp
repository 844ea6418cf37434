#pragma once

#include <array>
#include <functional>

#include "pricing/simulation/scenario.hpp"

namespace wicker::pricing::simulation {

/// The independent scramblings of the Sobol points, whose spread gives the standard error.
inline constexpr std::size_t scramblings = 16;
/// Per scrambling. The points have 32 bits.
inline constexpr std::uint32_t most_blocks = std::uint32_t{1} << (32 - block_bits);

/// One estimate of a number from each scrambling.
struct Estimates {
  std::array<double, scramblings> values{};

  void add(double weight, const Estimates& other);
  [[nodiscard]] double mean() const;
  [[nodiscard]] double standard_error() const;
};

/// What the first blocks of each scrambling have given in one scenario.
struct Sample {
  std::uint32_t blocks = 0;
  std::array<Totals, scramblings> totals{};

  [[nodiscard]] double paths() const { return static_cast<double>(scramblings * block_paths) * blocks; }
  [[nodiscard]] Estimates price() const;
  [[nodiscard]] std::vector<double> mean_tallies() const;
};

/// Shares blocks among threads, in jobs that do not depend on how many there are.
class Sampler {
 public:
  Sampler(int threads, std::function<bool()> keep_going)
      : threads_(threads), keep_going_(std::move(keep_going)) {}

  /// Brings the sample to `blocks`. Returns false, and leaves it as it was, once the run is to stop.
  [[nodiscard]] bool extend(const Setting& setting, const Market& market, std::uint32_t blocks,
                            Sample& sample);

  /// Done so far, in the units of work_per_path.
  [[nodiscard]] double work() const { return work_; }

 private:
  int threads_;
  std::function<bool()> keep_going_;
  bool stopped_ = false;
  double work_ = 0;
};

}  // namespace wicker::pricing::simulation
