#include "pde/combination/selection.hpp"

#include <algorithm>

namespace wicker::pde {
namespace {

struct Bargain {
  const Candidate* candidate;
  double gain;  ///< Error, in targets, per cost.
};

double error_in_targets(const Candidate& candidate, const Standing& standing) {
  double error = (candidate.bias[0] + candidate.noise) / standing.targets[0];
  for (std::size_t g = 1; g < standing.groups; ++g)
    error = std::max(error, candidate.bias[g] / standing.targets[g]);
  return error;
}

// A grid that is solved leaves a part of its error behind, so some room is kept for that. Where a target is
// out of reach, the rest is refined only until it is small beside what cannot be.
PerGroup allowed_errors(const ErrorSum& blocked, const Standing& standing) {
  PerGroup allowed{};
  for (std::size_t g = 0; g < standing.groups; ++g) {
    const double room = standing.targets[g] - (g == 0 ? standing.floor : 0);
    allowed[g] = blocked[g] < room ? std::lerp(blocked[g], room, 0.9) : 1.25 * blocked[g];
    if (standing.errors[g] <= standing.targets[g]) allowed[g] = INFINITY;
  }
  return allowed;
}

}  // namespace

Selection select(std::span<const Candidate> candidates, const Standing& standing,
                 const std::function<Offer(const GridIndex&)>& offer) {
  Selection selection;
  std::vector<Bargain> bargains;
  ErrorSum left_out;
  double worst_blocked = 0;
  for (const Candidate& candidate : candidates) {
    const double error = error_in_targets(candidate, standing);
    const bool negligible = error * static_cast<double>(candidates.size()) < 0.02;
    const Offer terms = negligible ? Offer{.hindrance = Ending::exhausted} : offer(candidate.index);
    if (!terms.hindrance) {
      bargains.push_back({&candidate, error / terms.cost});
      continue;
    }
    left_out.add(candidate);
    if (error > worst_blocked) selection.hindrance = *terms.hindrance;
    worst_blocked = std::max(worst_blocked, error);
  }

  const PerGroup allowed = allowed_errors(left_out, standing);
  std::ranges::stable_sort(bargains, {}, &Bargain::gain);
  for (const Bargain& bargain : bargains) {
    ErrorSum with = left_out;
    with.add(*bargain.candidate);
    bool affordable = true;
    for (std::size_t g = 0; g < standing.groups; ++g) affordable = affordable && with[g] <= allowed[g];
    if (affordable) {
      left_out = with;
    } else {
      selection.wanted.push_back(bargain.candidate);
    }
  }
  std::ranges::reverse(selection.wanted);
  return selection;
}

}  // namespace wicker::pde
