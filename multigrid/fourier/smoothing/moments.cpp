#include "multigrid/fourier/smoothing/moments.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

namespace wicker::fourier {
namespace {

Moments plus(Moments sum, const CosineRange& range, double x) {
  return {sum.s + range.weight * x, sum.t + range.weight * x * x};
}

/// The moments of the point of the box that is nearest to (level, ..., level).
Moments clipped(const CosineBox& box, double level) {
  Moments sum;
  for (const CosineRange& range : box) sum = plus(sum, range, std::clamp(level, range.low, range.high));
  return sum;
}

/// The box's corners, sorted by s. Of corners that nearly share s only the highest stays, which bounds their
/// number in any dimension. Up to nine axes that merges nothing but duplicates.
std::vector<Moments> corners(const CosineBox& box) {
  constexpr std::size_t most_corners = 512;
  std::vector<Moments> kept{Moments{}};
  for (const CosineRange& range : box) {
    std::vector<Moments> all;
    for (const double x : {range.low, range.high}) {
      for (const Moments corner : kept) all.push_back(plus(corner, range, x));
    }
    std::ranges::inplace_merge(all, all.begin() + std::ssize(kept), {}, &Moments::s);
    const double gap = all.size() > most_corners ? 2 * (all.back().s - all.front().s) / most_corners : 1e-13;
    kept = {all.front()};
    for (const Moments corner : std::span(all).subspan(1, all.size() - 2)) {
      if (kept.size() == 1 || corner.s - kept.back().s > gap) {
        kept.push_back(corner);
      } else if (corner.t > kept.back().t) {
        kept.back() = corner;
      }
    }
    kept.push_back(all.back());
  }
  return kept;
}

/// The least t at each s. By Lagrange it is where all x_i are one level, clipped to the box; between two
/// ends of ranges s is linear in that level.
std::vector<Moments> lower_boundary(const CosineBox& box, const std::vector<double>& abscissae) {
  std::vector<double> levels;
  for (const CosineRange& range : box) levels.insert(levels.end(), {range.low, range.high});
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());

  std::vector<Moments> boundary;
  std::size_t piece = 0;
  for (const double s : abscissae) {
    while (piece + 2 < levels.size() && clipped(box, levels[piece + 1]).s < s) ++piece;
    const double from = clipped(box, levels[piece]).s;
    const double to = clipped(box, levels[piece + 1]).s;
    const double fraction = to > from ? (s - from) / (to - from) : 0;
    boundary.push_back(clipped(box, std::lerp(levels[piece], levels[piece + 1], fraction)));
  }
  return boundary;
}

/// Raises each t to the greatest at its s. As t is convex, that is on an edge of the sorted box.
void raise_to_edges(const CosineBox& box, std::vector<Moments>& boundary) {
  for (auto free = box.begin(); free != box.end(); free = std::upper_bound(free, box.end(), *free)) {
    CosineBox others(box.begin(), free);
    others.insert(others.end(), free + 1, box.end());
    for (const Moments corner : corners(others)) {
      const double first = plus(corner, *free, free->low).s - 1e-12;
      const double last = plus(corner, *free, free->high).s + 1e-12;
      for (auto point = std::ranges::lower_bound(boundary, first, {}, &Moments::s);
           point != boundary.end() && point->s <= last; ++point) {
        const double x = std::clamp((point->s - corner.s) / free->weight, free->low, free->high);
        point->t = std::max(point->t, plus(corner, *free, x).t);
      }
    }
  }
}

std::vector<double> spread_over(const CosineBox& box, int intervals) {
  const double least = clipped(box, -1).s;
  const double greatest = clipped(box, 1).s;
  std::vector<double> abscissae;
  for (int k = 0; k <= intervals; ++k) abscissae.push_back(std::lerp(least, greatest, 1.0 * k / intervals));
  return abscissae;
}

}  // namespace

std::vector<Moments> sample_first_moment(const CosineBox& box) {
  std::vector<Moments> samples;
  for (const double s : spread_over(box, 512)) samples.push_back({s, 0});
  return samples;
}

std::vector<Moments> sample_both_moments(CosineBox box) {
  std::ranges::sort(box);
  std::vector<double> abscissae = spread_over(box, 192);
  for (const Moments corner : corners(box)) abscissae.push_back(corner.s);
  std::ranges::sort(abscissae);

  const std::vector<Moments> lower = lower_boundary(box, abscissae);
  std::vector<Moments> upper = lower;
  raise_to_edges(box, upper);

  // t enters the symbol with the small factor 2/15, so a few layers resolve it.
  constexpr int layers = 4;
  std::vector<Moments> samples;
  for (int layer = 0; layer <= layers; ++layer) {
    for (std::size_t k = 0; k < lower.size(); ++k) {
      samples.push_back({lower[k].s, std::lerp(lower[k].t, upper[k].t, 1.0 * layer / layers)});
    }
  }
  return samples;
}

}  // namespace wicker::fourier
