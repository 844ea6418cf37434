// The worth of the right to take received(t) - given(t) exp(x - v(t) / 2), where x is a Brownian motion on
// the clock v. It is solved in another way than wicker's: BDF2 in time, second-order differences in space,
// and policy iteration with exact solves for the constraint.
//
// Reads a count of knots, then for each: time, v, received, given, whether the right may be taken there, and
// whether it may from there to the next. Prints the worth and its accuracy. Repeats until the input ends.
#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <utility>
#include <vector>

namespace {

/// Between two knots v, log(received) and log(given) are linear in time.
struct Knot {
  double time = 0;
  double variance = 0;
  double received = 0;
  double given = 0;
  bool may_take = false;
  bool window_follows = false;
};

/// At resolution 1.
constexpr int cells_per_side = 100;
constexpr double steps_per_life = 24;
/// The grid reaches this many standard deviations, and is nearly uniform within `core` of them.
constexpr double reach = 6.5;
constexpr double core = 0.8;

class March {
 public:
  March(const Knot& last, int resolution) : last_(last), resolution_(resolution) {
    const int half = cells_per_side * resolution;
    const double deviation = std::sqrt(last.variance);
    std::vector<double> x;
    for (int i = -half; i <= half; ++i)
      x.push_back(core * deviation * std::sinh(std::asinh((reach + deviation / 2) / core) * i / half));
    for (auto* column : {&growth_, &below_, &above_, &value_, &later_, &reward_, &rhs_, &ratio_, &rest_})
      column->resize(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) growth_[i] = std::exp(x[i]);
    for (std::size_t i = 1; i + 1 < x.size(); ++i) {
      below_[i] = 1 / ((x[i] - x[i - 1]) * (x[i + 1] - x[i - 1]));
      above_[i] = 1 / ((x[i + 1] - x[i]) * (x[i + 1] - x[i - 1]));
    }
  }

  /// A date. Where the kink falls inside a cell the node takes the cell's mean, which keeps the error
  /// regular.
  void offer(const Knot& knot) {
    set_reward(knot, knot, 0);
    for (std::size_t i = 0; i < value_.size(); ++i) rhs_[i] = reward_[i] - value_[i];
    for (std::size_t i = 0; i < value_.size(); ++i) {
      const bool smooths = knot.variance > 0 && i > 0 && i + 1 < value_.size();
      const double half_change = smooths ? std::abs(rhs_[i + 1] - rhs_[i - 1]) / 4 : 0;
      value_[i] += std::abs(rhs_[i]) < half_change ? std::pow(rhs_[i] + half_change, 2) / (4 * half_change)
                                                   : std::max(rhs_[i], 0.0);
    }
  }

  /// From `to` back to `from`, in steps that begin short, since there may be a kink.
  void cross(const Knot& from, const Knot& to) {
    const double variance = to.variance - from.variance;
    if (variance <= 0) return;
    const double drift = std::abs(std::log(to.given / from.given) - std::log(to.received / from.received));
    const double share =
        std::max({variance / last_.variance, (to.time - from.time) / last_.time,
                  from.window_follows ? std::min(drift / std::sqrt(last_.variance), 4.0) : 0});
    const int steps = resolution_ * static_cast<int>(std::ceil(steps_per_life * std::sqrt(share)) + 1);
    for (int n = 0; n < steps; ++n) {
      const double done = std::pow((n + 1.0) / steps, 2);
      if (from.window_follows) set_reward(to, from, done);
      step(variance * (2 * n + 1) / (steps * steps), n == 0 ? 0 : (2 * n + 1.0) / (2 * n - 1),
           from.window_follows);
    }
  }

  [[nodiscard]] double value() const { return value_[value_.size() / 2]; }

 private:
  void set_reward(const Knot& a, const Knot& b, double share) {
    const double received = a.received * std::pow(b.received / a.received, share);
    const double given = a.given * std::pow(b.given / a.given, share) *
                         std::exp(-std::lerp(a.variance, b.variance, share) / 2);
    for (std::size_t i = 0; i < reward_.size(); ++i) reward_[i] = received - given * growth_[i];
  }

  /// BDF2 with a step `growth` times the last one. With 0 it is implicit Euler.
  void step(double variance, double growth, bool constrained) {
    const double weight = variance * (1 + growth) / (1 + 2 * growth);
    const double overshoot = growth * growth / (1 + 2 * growth);
    for (std::size_t i = 0; i < rhs_.size(); ++i) rhs_[i] = value_[i] + overshoot * (value_[i] - later_[i]);
    later_ = value_;
    if (!constrained) edge_ = 0;
    solve(weight, constrained);
    for (std::size_t n = 0; constrained && n < value_.size() && move_edge(weight); ++n) solve(weight, true);
  }

  /// Eliminates downwards and substitutes upwards. Projecting on the way (Brennan and Schwartz) is exact
  /// where all that is taken lies lowest. Otherwise `edge_` must be the lower edge of that region.
  void solve(double weight, bool constrained) {
    double ratio = 0;
    double rest = 0;
    for (std::size_t i = rhs_.size(); i-- > 0;) {
      const double pivot = 1 / (1 + weight * (below_[i] + above_[i] * (1 - ratio)));
      const bool held = i == edge_ && i > 0;
      rest = rest_[i] = held ? reward_[i] : (rhs_[i] + weight * above_[i] * rest) * pivot;
      ratio = ratio_[i] = held ? 0 : weight * below_[i] * pivot;
    }
    double value = 0;
    for (std::size_t i = 0; i < rhs_.size(); ++i) {
      value = rest_[i] + ratio_[i] * value;
      value_[i] = value = constrained ? std::max(value, reward_[i]) : value;
    }
  }

  /// Finds the lowest node that is taken, and tells whether it is another than the solve assumed.
  bool move_edge(double weight) {
    const double slack = 1e-13 * last_.received;
    const auto holds_up = [&](std::size_t i) {
      const double pull = below_[i] * (value_[i - 1] - value_[i]) + above_[i] * (value_[i + 1] - value_[i]);
      return value_[i] == reward_[i] && value_[i] - weight * pull - rhs_[i] >= -slack;
    };
    std::size_t lowest = 1;
    while (lowest + 1 < value_.size() && !holds_up(lowest)) ++lowest;
    const std::size_t edge = lowest > 1 && lowest + 1 < value_.size() ? lowest : 0;
    return std::exchange(edge_, edge) != edge;
  }

  Knot last_;
  int resolution_;
  std::vector<double> growth_, below_, above_, value_, later_, reward_, rhs_, ratio_, rest_;
  std::size_t edge_ = 0;  ///< A node that is held to the reward, or 0 for none.
};

double worth(const std::vector<Knot>& knots, int resolution) {
  March march(knots.back(), resolution);
  march.offer(knots.back());
  for (std::size_t k = knots.size() - 1; k-- > 0;) {
    march.cross(knots[k], knots[k + 1]);
    const bool is_done = knots[k].window_follows && knots[k].variance < knots[k + 1].variance;
    if (knots[k].may_take && !is_done) march.offer(knots[k]);
  }
  return march.value();
}

}  // namespace

int main() {
  for (std::size_t count = 0; std::cin >> count;) {
    std::vector<Knot> knots(count);
    for (Knot& k : knots)
      std::cin >> k.time >> k.variance >> k.received >> k.given >> k.may_take >> k.window_follows;
    if (!std::cin || count < 2) return 2;
    // Two of Richardson's extrapolations. The second's error is taken as their difference, but as no less
    // than a tenth of its own correction, since a free boundary makes the order erratic.
    const std::array values{worth(knots, 2), worth(knots, 4), worth(knots, 8)};
    const double coarse = values[1] + (values[1] - values[0]) / 3;
    const double fine = values[2] + (values[2] - values[1]) / 3;
    std::cout << std::setprecision(17) << fine << ' '
              << std::max(std::abs(fine - coarse), std::abs(fine - values[2]) / 10) << std::endl;
  }
}
