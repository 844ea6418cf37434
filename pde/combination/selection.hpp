// Which of the candidates are worth solving.
#pragma once

#include <cmath>

#include "pde/combination/estimator.hpp"
#include "pde/fitted.hpp"

namespace wicker::pde {

/// The errors of some candidates together. Those of the value add up, as its estimate is meant as a bound;
/// those of other groups fall on different entries, and add in quadrature.
class ErrorSum {
 public:
  void add(const Candidate& candidate) {
    sums_[0] += candidate.bias[0];
    for (std::size_t g = 1; g < max_groups; ++g) sums_[g] += candidate.bias[g] * candidate.bias[g];
    noise_ += candidate.noise * candidate.noise;
  }

  [[nodiscard]] double operator[](std::size_t group) const {
    return group == 0 ? sums_[0] + fitted::noise_deviations * std::sqrt(noise_) : std::sqrt(sums_[group]);
  }

 private:
  PerGroup sums_{};
  double noise_ = 0;
};

/// Where a combination stands.
struct Standing {
  PerGroup errors;
  PerGroup targets;
  double floor;  ///< The part of the value's error that no further grid removes.
  std::size_t groups;
};

/// What solving a candidate would cost, or what keeps it from being solved.
struct Offer {
  double cost = 0;
  std::optional<Ending> hindrance{};
};

struct Selection {
  std::vector<const Candidate*> wanted;  ///< The most error per cost first.
  Ending hindrance = Ending::exhausted;  ///< To the largest error that cannot be removed.
};

/// Leaves out the candidates that cost most for their error, as far as the targets allow, and takes the rest.
[[nodiscard]] Selection select(std::span<const Candidate> candidates, const Standing& standing,
                               const std::function<Offer(const GridIndex&)>& offer);

}  // namespace wicker::pde
