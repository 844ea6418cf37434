#include "pricing/simulation/random/bridge.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

namespace wicker::pricing::simulation {
namespace {

/// Where the steps from `first` to `last` are parted: on the coarse clock as long as that is possible.
std::size_t middle_of(std::size_t first, std::size_t last, std::size_t per_coarse_step) {
  const std::size_t unit = last - first > per_coarse_step ? per_coarse_step : 1;
  return first + (last - first) / unit / 2 * unit;
}

/// For each time inside the clock: its place in the order of importance. The end has place 0.
std::vector<std::size_t> order_of_times(std::size_t steps, std::size_t per_coarse_step) {
  std::vector<std::size_t> order(steps + 1);
  std::size_t next = 1;
  for (std::deque<std::pair<std::size_t, std::size_t>> spans{{0, steps}}; !spans.empty(); spans.pop_front()) {
    const auto [first, last] = spans.front();
    if (last - first <= per_coarse_step) continue;
    const std::size_t middle = middle_of(first, last, per_coarse_step);
    order[middle] = next++;
    spans.emplace_back(first, middle);
    spans.emplace_back(middle, last);
  }
  for (std::size_t half = per_coarse_step / 2; half > 0; half /= 2) {
    for (std::size_t middle = half; middle < steps; middle += 2 * half) order[middle] = next++;
  }
  return order;
}

}  // namespace

Bridge::Bridge(std::span<const double> clock, int halvings, std::size_t motions)
    : motions_(motions),
      whole_deviation_(std::sqrt(clock.back())),
      steps_(clock.size() - 1),
      sobol_(steps_.size() * motions) {
  const std::size_t per_coarse_step = std::size_t{1} << halvings;
  const std::vector<std::size_t> order = order_of_times(steps_.size(), per_coarse_step);
  std::vector<std::size_t> ends{steps_.size()};  // Of the parts on the stack.
  for (std::size_t first = 0; first < steps_.size(); ++first, ends.pop_back()) {
    while (ends.back() > first + 1) {
      const std::size_t last = ends.back();
      const std::size_t middle = middle_of(first, last, per_coarse_step);
      const double length = clock[last] - clock[first];
      const double share = length > 0 ? (clock[middle] - clock[first]) / length : 0;
      steps_[first].partings.push_back(
          {order[middle], ends.size() - 1, share, std::sqrt(share * (clock[last] - clock[middle]))});
      ends.push_back(middle);
    }
    steps_[first].top = ends.size() - 1;
    depth_ = std::max(depth_, ends.size());
  }
}

const Row* Bridge::changes(std::size_t step, Block block, Rows& stack) const {
  for (std::size_t motion = 0; step == 0 && motion < motions_; ++motion) {
    sobol_.normals(motion, block, stack[motion]);
    rows().affine(whole_deviation_, stack[motion], 0, stack[motion]);
  }
  for (const Parting& parting : steps_[step].partings) {
    for (std::size_t motion = 0; motion < motions_; ++motion) {
      Row& earlier = stack[(parting.top + 1) * motions_ + motion];
      sobol_.normals(parting.order * motions_ + motion, block, earlier);
      rows().part(parting.share, parting.deviation, stack[parting.top * motions_ + motion], earlier);
    }
  }
  return &stack[steps_[step].top * motions_];
}

}  // namespace wicker::pricing::simulation
