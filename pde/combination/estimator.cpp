#include "pde/combination/estimator.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pde {
namespace {

std::size_t ladders_climbed(const GridIndex& index) { return index.size() - std::ranges::count(index, 0); }

template <class Remaining>
const PerGroup* find_ladder(const Remaining& remaining, std::size_t ladder) {
  const auto found = std::ranges::find(remaining, ladder, &Remaining::value_type::first);
  return found == remaining.end() ? nullptr : &found->second;
}

}  // namespace

double boundary_noise(const GridOutcome& outcome) { return 0.008 * outcome.roughness; }

double least_error(const GridOutcome& outcome, double time_constant) {
  return std::max(0.02 * outcome.roughness, time_constant / std::pow(outcome.steps, 2));
}

Estimator::Estimator(const Problem& problem, const Ladders& ladders, const Prior& prior, std::size_t groups,
                     const PerGroup& scouted, double time_constant)
    : problem_(problem),
      ladders_(ladders),
      prior_(prior),
      groups_(groups),
      scouted_(scouted),
      time_constant_(time_constant),
      climbed_(ladders.all.size()),
      beyond_(ladders.all.size()) {
  beyond_[0] = scouted;
}

double Estimator::scale(std::size_t group) const {
  const double measured = first_shares_ > 0 ? first_surpluses_ / first_shares_ : 0;
  return (group == 0 ? std::max(prior_.curvature, measured) : outputs_[group]) + 1e-300;
}

double Estimator::variance_share(const GridIndex& index) const {
  const bool only_smooth = index[0] == 0 && (index.size() == 1 || is_smooth(1) || index[1] == 0);
  if (!only_smooth || !prior_.variance_share || ladders_climbed(index) == 0) return 0;
  return prior_.variance_share(task_of(problem_, ladders_, index).cells);
}

// A surplus is a higher derivative of the value than the value itself, so mixed grids converge more slowly
// than pure ones. So do all grids along an axis whose effect is not small.
PerGroup Estimator::remaining_along(const GridIndex& index, std::size_t ladder, const Node& node) const {
  const bool pure = ladders_climbed(index) == 1;
  Rung rung = ladders_.all[ladder].rungs[index[ladder]];
  if (is_smooth(ladder)) {
    const double effect = (index[ladder] == 1 && pure ? node.size[0] : climbed_[ladder][0]) / scale(0);
    rung.keep = std::min(rung.keep * (pure ? 1 : 1.5) + 3 * effect, 1.5);
    // An axis that multiplies the value has met a tail, of which its few nodes see only the beginning.
    if (pure)
      rung.keep =
          std::max(rung.keep, std::min(node.size[0] / (outputs_[0] + climbed_[ladder][0] + 1e-300), 10.0));
    rung.decay = std::min(rung.decay + 0.5 * effect, std::max(rung.decay, 0.3));
  }
  const Node& lower = nodes_.at(moved(index, ladder, -1));
  const PerGroup* below = find_ladder(lower.remaining, ladder);
  // Noise tells nothing of what a smooth axis still lacks.
  PerGroup changes = node.size;
  if (is_smooth(ladder)) changes[0] = std::max(changes[0] - 1.5 * node.noise, 0.2 * changes[0]);
  PerGroup remaining{};
  for (std::size_t g = 0; g < groups_; ++g) {
    remaining[g] =
        remaining_error(g == 0 ? rung : typical(rung), changes[g], below != nullptr ? (*below)[g] : 0);
    // High up a ladder, two small changes in a row outweigh the memory of a large one.
    if (index[ladder] > 3 && is_smooth(ladder))
      remaining[g] = std::min(remaining[g], std::max(2 * changes[g], 0.4 * lower.size[g]));
  }
  return remaining;
}

void Estimator::add(const GridIndex& index, const PerGroup& size, const GridOutcome& outcome) {
  Node node{size, {}, outcome.unresolved, boundary_noise(outcome), has_long_axis(problem_, ladders_, index)};
  const std::size_t climbed = ladders_climbed(index);
  if (climbed == 0) {
    outputs_ = size;
    node.remaining.emplace_back(0, scouted_);
  }
  double share = 0;
  if (const auto expected = frontier_.find(index); expected != frontier_.end()) {
    share = expected->second.variance_share;
    const bool opens_axis = share > 0 && std::ranges::max(index) == 1;
    if (opens_axis && climbed > 1) {
      const double prediction = predict(index, expected->second).bias[0];
      measured_ += std::max(size[0] - node.noise, 0.0);
      predicted_ += prediction;
      node.size[0] = std::max(size[0], 0.05 * prediction);
    } else {
      node.size[0] = std::max(size[0], 0.3 * share * prior_.curvature);
    }
    frontier_.erase(expected);
  }
  for (std::size_t j = 0; j < index.size(); ++j) {
    if (index[j] == 0) continue;
    node.remaining.emplace_back(j, remaining_along(index, j, node));
    double& remaining = node.remaining.back().second[0];
    if (climbed == 1 && j == 0) remaining = std::max(remaining, least_error(outcome, time_constant_));
    if (climbed == 1) learn_from_pure(j, index[j], node, share);
  }
  extend_frontier(index, nodes_.emplace(index, std::move(node)).first->second);
}

void Estimator::learn_from_pure(std::size_t ladder, int rung, const Node& node, double variance_share) {
  for (std::size_t g = 0; g < groups_; ++g) climbed_[ladder][g] += node.size[g];
  beyond_[ladder] = node.remaining.front().second;
  if (is_smooth(ladder) && rung == 1) {
    first_surpluses_ += node.size[0];
    first_shares_ += variance_share;
  }
}

// A grid may climb further on its own ladders and on those of space and time. A further smooth axis counts
// once all the grids below are there; until then their predictions stand for it.
void Estimator::extend_frontier(const GridIndex& index, const Node& node) {
  for (std::size_t j = 0; j < index.size(); ++j) {
    GridIndex next = moved(index, j, 1);
    if (nodes_.contains(next)) continue;
    std::vector<Link> parents;
    bool admitted = true;
    for (std::size_t k = 0; k < next.size() && (admitted || index[j] > 0 || !is_smooth(j)); ++k) {
      if (next[k] == 0) continue;
      --next[k];
      const auto parent = k == j ? nodes_.end() : nodes_.find(next);
      ++next[k];
      if (k == j || parent != nodes_.end()) parents.push_back({k == j ? &node : &parent->second, k});
      admitted = admitted && (k == j || parent != nodes_.end());
    }
    if (!admitted && index[j] == 0 && is_smooth(j)) continue;
    const auto [entry, is_new] = frontier_.try_emplace(next);
    entry->second.parents = std::move(parents);
    if (!is_new) continue;
    entry->second.pure = ladders_climbed(next) == 1;
    if (next[j] < ladders_.all[j].rungs.size()) entry->second.variance_share = variance_share(next);
  }
}

// A grid that has not yet climbed a ladder is to its next one as the first grid is to that ladder's pure
// ones.
PerGroup Estimator::first_climb(const Node& node, std::size_t ladder) const {
  PerGroup bias{};
  for (std::size_t g = 0; g < groups_; ++g) {
    const double pure = climbed_[ladder][g] + beyond_[ladder][g];
    const double gain = g > 0 ? 0.3 : (is_smooth(ladder) ? 2 : 4);
    bias[g] = node.size[g] * std::min(gain * pure / scale(g), 2.0);
    // Finite differences along a smooth axis bring errors of time stepping that spreading nodes do not have.
    if (node.has_long_axis && !is_smooth(ladder))
      bias[g] = std::max(bias[g], std::min(node.size[g], 0.5 * pure));
  }
  // Cross terms bring errors of time stepping that the first grid, with its one axis, does not have.
  const bool steps_finer =
      problem_.schedule.window ? ladder == 0 : ladders_.all[ladder].kind == Ladder::Kind::time;
  if (problem_.covariance && problem_.kinked_axes() == 1 && steps_finer)
    bias[0] = std::max(bias[0], (problem_.schedule.window ? 0.01 : 0.1) * node.size[0]);
  if (ladder == 0 && problem_.kinked_axes() > 1) {
    // The errors of time stepping lie in short waves, which a coarse grid hardly holds.
    bias[0] = std::max(bias[0], node.size[0] * std::pow(4.0 / ladders_.all[0].rungs[0].cells, 2));
  } else if (ladder == 0 && problem_.schedule.window) {
    // A smooth axis moves the free boundary by about the root of its surplus, and the errors of the boundary
    // with it. The pure grids' errors of space and time may cancel, so the surplus is also given a relative
    // error outright.
    const double steps = ladders_.all[0].rungs[0].steps;
    const double moved = 3 * (climbed_[0][0] + beyond_[0][0]) * std::sqrt(node.size[0] / scale(0));
    bias[0] = std::max({bias[0], std::min(moved, node.size[0]), 3 * node.size[0] / (steps * steps)});
  }
  return bias;
}

Candidate Estimator::predict(const GridIndex& index, const Frontier& frontier) const {
  Candidate candidate{index};
  const bool noisy = problem_.schedule.window && !frontier.pure;
  for (const auto [node, ladder] : frontier.parents) {
    // Above the first kinked rung a surplus mostly takes back the noise below it, and says nothing of smooth
    // axes.
    if (noisy && index[0] > 0 && ladder > 0) continue;
    const PerGroup* along = find_ladder(node->remaining, ladder);
    PerGroup bias = along != nullptr ? *along : first_climb(*node, ladder);
    if (ladder == 0 && frontier.pure) bias[0] += node->unresolved;
    if (ladder == 0 && noisy) {
      candidate.noise = std::min(std::max(node->size[0], bias[0]), node->noise);
      bias[0] = std::max(bias[0] - candidate.noise, 0.0);
    }
    for (std::size_t g = 0; g < groups_; ++g) candidate.bias[g] = std::max(candidate.bias[g], bias[g]);
  }
  candidate.bias[0] += 2 * frontier.variance_share * scale(0);
  return candidate;
}

std::vector<Candidate> Estimator::candidates() const {
  const double calibration = predicted_ > 0 ? std::clamp(2 * measured_ / predicted_, 0.6, 4.0) : 1;
  std::vector<Candidate> all;
  all.reserve(frontier_.size());
  for (const auto& [index, frontier] : frontier_) {
    all.push_back(predict(index, frontier));
    if (frontier.variance_share > 0 && std::ranges::max(index) == 1) all.back().bias[0] *= calibration;
  }
  return all;
}

}  // namespace wicker::pde
