#include "pricing/desk/roots.hpp"

#include <algorithm>
#include <numeric>

namespace wicker::pricing {
namespace {

/// Of the range: points that are closer are one.
constexpr double root_resolution = 1e-13;

class RootFinder {
 public:
  explicit RootFinder(const Gauge& gauge) : gauge_(gauge) {}

  RootSearch search(const std::vector<double>& points) {
    for (const double x : points) add_to_scan(x);
    if (scan_.empty()) return {};
    resolution_ = root_resolution * (points.back() - points.front());
    look_at_turns();
    std::vector<Root> roots;
    for (std::size_t k = 0; k < scan_.size(); ++k) {
      const std::size_t first = k;
      if (scan_[k].sign() == 0) {
        while (k + 1 < scan_.size() && scan_[k + 1].sign() == 0) ++k;
        const Reading& low = scan_[first];
        const Reading& high = scan_[k];
        roots.push_back(
            k > first ? Root{std::midpoint(low.x, high.x), (high.x - low.x) / 2, true}
                      : bounded(low, scan_[k == 0 ? k : k - 1], scan_[std::min(k + 1, scan_.size() - 1)]));
      } else if (k > 0 && scan_[k].sign() == -scan_[k - 1].sign()) {
        if (const std::optional<Root> root = refined(scan_[k - 1], scan_[k])) roots.push_back(*root);
      }
    }
    return {roots, scan_};
  }

 private:
  /// A rough reading will do where it leaves no doubt of the sign.
  void add_to_scan(double x) {
    std::optional<Reading> reading = gauge_(x, true);
    if (reading && std::abs(reading->value) <= 2 * reading->error) reading = gauge_(x, false);
    if (reading) scan_.insert(std::ranges::upper_bound(scan_, x, {}, &Reading::x), *reading);
  }

  /// Two zeros may hide beside a point that is nearer to 0 than both its neighbours, and than it is to one of
  /// them.
  void look_at_turns() {
    constexpr int rounds = 6;
    for (int round = 0; round < rounds; ++round) {
      std::vector<double> closer;
      for (std::size_t k = 1; k + 1 < scan_.size(); ++k) {
        const Reading& here = scan_[k];
        const auto [least, most] =
            std::minmax({here.sign() * scan_[k - 1].value, here.sign() * scan_[k + 1].value});
        if (least <= std::abs(here.value) || most < 2 * std::abs(here.value)) continue;
        closer.push_back(std::midpoint(scan_[k - 1].x, here.x));
        closer.push_back(std::midpoint(here.x, scan_[k + 1].x));
      }
      for (const double x : closer) add_to_scan(x);
    }
  }

  /// False position, in the Illinois form. Empty if the function jumps over 0.
  [[nodiscard]] std::optional<Root> refined(Reading older, Reading newer) const {
    constexpr int most_guesses = 100;
    double weight = 1;
    for (int step = 0; step < most_guesses && std::abs(newer.x - older.x) > resolution_; ++step) {
      const double share = newer.value / (newer.value - weight * older.value);
      const std::optional<Reading> next =
          gauge_(std::lerp(newer.x, older.x, std::clamp(share, 1e-6, 1 - 1e-6)), false);
      if (!next) return std::nullopt;
      // Errors differ from point to point, so the readings may never come closer than theirs.
      if (std::abs(next->value) <= (newer.sign() == 0 ? 1 : 0.1) * next->error)
        return bounded(*next, older, newer);
      if ((next->value > 0) == (newer.value > 0)) {
        weight /= 2;
      } else {
        older = newer;
        weight = 1;
      }
      newer = *next;
    }
    if (std::abs(newer.value - older.value) > 2 * (newer.error + older.error)) return std::nullopt;
    return bounded(newer, older, newer);
  }

  /// Starts from error / slope, and widens until the readings on both sides are surely not 0.
  [[nodiscard]] Root bounded(const Reading& root, const Reading& a, const Reading& b) const {
    const double slope = a.x == b.x ? 0 : std::abs((a.value - b.value) / (a.x - b.x));
    const double guess = slope > 0 ? 1.25 * (std::abs(root.value) + root.error) / slope : 0;
    double error = 0;
    for (const double end : {scan_.front().x, scan_.back().x}) {
      const double room = std::abs(end - root.x);
      double reach = std::max(guess, resolution_);
      while (reach < room) {
        const std::optional<Reading> probe = gauge_(root.x + std::copysign(reach, end - root.x), false);
        if (!probe || probe->sign() != 0) break;
        reach *= 2;
      }
      error = std::max(error, std::min(reach, room));
    }
    return {root.x, error};
  }

  const Gauge& gauge_;
  std::vector<Reading> scan_;
  double resolution_ = 0;
};

}  // namespace

RootSearch find_roots(const Gauge& gauge, const std::vector<double>& points) {
  return RootFinder(gauge).search(points);
}

}  // namespace wicker::pricing
