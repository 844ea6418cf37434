#include "pricing/engine/deterministic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pricing/model/features.hpp"

namespace wicker::pricing {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The times at which an obstacle or a wall is first looked at.
constexpr int samples = 512;

/// Turns the obstacle and the wall of a contract into dates, and follows those.
class ForwardPath {
 public:
  explicit ForwardPath(const Model& model)
      : model_(model), vol_drifts_(drifts_by_vol(model.trade)), value_{0, Sensitivities(model), {}} {
    value_.tallies.resize(model.contract.tallies);
    value_.sensitivities.covariance = value_.sensitivities.log_gamma =
        MatrixXd::Zero(model.legs.count(), model.legs.count());
  }

  PathValue end_today() {
    const Today& today = model_.today;
    value_.tallies = today.tallies;
    pay({.cash = today.cash}, 1, {}, today.paid_at);
    if (today.choice) pay(today.choice->alternative, 1, {}, today.paid_at);
    return finish();
  }

  PathValue follow() {
    dates_ = model_.contract.dates;
    if (model_.contract.obstacle) add_exercise_dates(*model_.contract.obstacle);
    if (model_.contract.wall) add_hit_date(*model_.contract.wall);
    std::ranges::stable_sort(dates_, {}, [](const pde::Date& date) {
      return std::pair(date.moment.time, !date.moment.before_jump);
    });
    walk(choose());
    return finish();
  }

 private:
  double underlying(pde::Moment moment) {
    return model_.legs.forward_underlying(moment, parts_, derivatives_);
  }

  double worth(const pde::Affine& affine, pde::Moment moment, double paid_at) {
    return model_.legs.discount(paid_at) * (affine.cash + affine.slope * underlying(moment));
  }

  /// Golden-section search between two times.
  double best_between(const pde::Affine& reward, double low, double high) {
    constexpr double golden = 0.3819660112501051;
    for (int n = 0; n < 60; ++n) {
      const double left = low + golden * (high - low);
      const double right = high - golden * (high - low);
      if (worth(reward, {left}, left) < worth(reward, {right}, right)) {
        low = left;
      } else {
        high = right;
      }
    }
    return (low + high) / 2;
  }

  // The reward may peak where it is level, at the start of the window, at a pillar and after a jump.
  void add_exercise_dates(const pde::Obstacle& obstacle) {
    const double maturity = model_.trade.maturity;
    std::vector<double> times = pillars_that_matter(model_.trade, model_.legs, 0);
    std::ranges::copy(ex_dates_of(model_.trade), std::back_inserter(times));
    std::erase_if(times, [&](double time) { return time <= obstacle.start; });
    times.push_back(obstacle.start);
    const auto time = [&](int n) { return std::lerp(obstacle.start, maturity, 1.0 * n / samples); };
    const auto reward = [&](double years) { return worth(obstacle.alternative, {years}, years); };
    for (int n = 0; n <= samples; ++n) {
      const double before = time(std::max(n - 1, 0));
      const double after = time(std::min(n + 1, samples));
      if ((n > 0 && reward(time(n)) <= reward(before)) || reward(time(n)) < reward(after)) continue;
      const double peak = best_between(obstacle.alternative, before, after);
      const auto is_no_better = [&](double other) {
        return std::abs(other - peak) < 1e-6 * maturity &&
               reward(peak) <= reward(other) + 1e-12 * model_.scale;
      };
      if (std::ranges::none_of(times, is_no_better) && !is_no_better(maturity)) level_peaks_.push_back(peak);
    }
    times.insert(times.end(), level_peaks_.begin(), level_peaks_.end());
    for (const double years : times)
      dates_.push_back({{years}, years, {pde::Choice{obstacle.field, obstacle.alternative}}});
  }

  void add_hit_date(const pde::Wall& wall) {
    const auto is_hit = [&](pde::Moment moment) {
      return underlying(moment) <= wall.lower || underlying(moment) >= wall.upper;
    };
    std::vector<double> times = ex_dates_of(model_.trade);
    std::ranges::copy(pillars_that_matter(model_.trade, model_.legs, 0), std::back_inserter(times));
    for (int n = 0; n <= samples; ++n)
      times.push_back(std::lerp(wall.start, model_.trade.maturity, 1.0 * n / samples));
    sort_distinct(times);
    const auto hit = std::ranges::find_if(times, [&](double time) {
      return is_hit({time, true}) || is_hit({time});
    });
    if (hit == times.end()) return;
    pde::Moment moment{*hit, is_hit({*hit, true})};
    for (double safe = hit == times.begin() ? *hit : hit[-1];
         moment.before_jump && moment.time - safe > 1e-14 * *hit;) {
      const double middle = (safe + moment.time) / 2;
      (is_hit({middle}) ? moment.time : safe) = middle;
    }
    pde::Split split{.pieces = {{}}};
    for (int field = 0; field < std::ssize(model_.contract.weights); ++field)
      split.pieces[0].push_back({.shares = {{field}}});
    for (const pde::Wall::Hold& hold : wall.holds)
      split.pieces[0][hold.field] = underlying(moment) <= wall.lower ? hold.below : hold.above;
    dates_.insert(dates_.begin(), {moment, moment.time, {std::move(split)}});
  }

  /// Backwards: whether each choice takes its alternative, the last one first.
  std::vector<bool> choose() {
    std::vector<bool> taken;
    std::vector<double> values(model_.contract.weights.size());
    for (auto date = dates_.rbegin(); date != dates_.rend(); ++date) {
      for (auto event = date->events.rbegin(); event != date->events.rend(); ++event) {
        if (const auto* choice = std::get_if<pde::Choice>(&*event)) {
          const double alternative = worth(choice->alternative, date->moment, date->paid_at);
          taken.push_back(choice->takes_larger ? alternative > values[choice->field]
                                               : alternative < values[choice->field]);
          if (taken.back()) values[choice->field] = alternative;
          continue;
        }
        const std::vector<double> later = values;
        const std::vector<pde::Affine>& piece =
            piece_at(std::get<pde::Split>(*event), underlying(date->moment));
        for (std::size_t f = 0; f < values.size(); ++f) {
          values[f] = worth(piece[f], date->moment, date->paid_at);
          for (const pde::Share& share : piece[f].shares) values[f] += share.weight * later[share.field];
        }
      }
    }
    return taken;
  }

  void walk(std::vector<bool> taken) {
    std::vector<double> weights = model_.contract.weights;
    for (const pde::Date& date : dates_) {
      for (const pde::Event& event : date.events) {
        if (const auto* choice = std::get_if<pde::Choice>(&event)) {
          const double weight = taken.back() ? std::exchange(weights[choice->field], 0) : 0;
          taken.pop_back();
          pay(choice->alternative, weight, date.moment, date.paid_at);
          if (weight != 0 && std::ranges::count(level_peaks_, date.moment.time) > 0)
            add_peak_gamma(choice->alternative, date.moment.time);
          continue;
        }
        const std::vector<double> earlier = std::exchange(weights, std::vector<double>(weights.size()));
        const std::vector<pde::Affine>& piece =
            piece_at(std::get<pde::Split>(event), underlying(date.moment));
        for (std::size_t f = 0; f < weights.size(); ++f) {
          pay(piece[f], earlier[f], date.moment, date.paid_at);
          for (const pde::Share& share : piece[f].shares) weights[share.field] += earlier[f] * share.weight;
        }
      }
    }
  }

  void pay(const pde::Affine& affine, double weight, pde::Moment moment, double paid_at) {
    if (weight == 0) return;
    const double amount = weight * worth(affine, moment, paid_at);
    value_.price += amount;
    for (const int tally : affine.tallies) value_.tallies[tally] += weight;
    Sensitivities& sums = value_.sensitivities;
    sums.timed_value += paid_at * amount;
    const VectorXd by_legs = weight * model_.legs.discount(paid_at) * affine.slope * derivatives_;
    const VectorXd by_log_forwards = by_legs.cwiseProduct(parts_.forwards);
    sums.add_legs(model_, vol_drifts_, moment, by_log_forwards, by_legs);
    if (paid_at > 0) sums.theta += model_.legs.carry(amount, by_log_forwards);
    if (moment.time == 0 && affine.slope != 0) sums.ends_today = true;
  }

  // At a level peak the best time moves with the spots, which gives the value a curvature of -g_St^2 / g_tt.
  void add_peak_gamma(const pde::Affine& reward, double years) {
    const double h = std::min(1e-3 * model_.trade.maturity, years);
    double bend = -2 * worth(reward, {years}, years);
    VectorXd slope = VectorXd::Zero(model_.legs.count());
    for (const int side : {-1, 1}) {
      const double time = years + side * h;
      bend += worth(reward, {time}, time);
      slope +=
          side * model_.legs.discount(time) * reward.slope * derivatives_.cwiseProduct(parts_.forwards) / 2;
    }
    if (bend < 0) value_.sensitivities.log_gamma -= slope * slope.transpose() / bend;
  }

  PathValue finish() { return std::move(value_); }

  const Model& model_;
  std::vector<TermStructure> vol_drifts_;
  PathValue value_;
  std::vector<pde::Date> dates_;
  std::vector<double> level_peaks_;
  LegParts parts_;        ///< Where U was last worked out,
  VectorXd derivatives_;  ///< and its derivatives by the legs there.
};

}  // namespace

PathValue value_if_ended_today(const Model& model) { return ForwardPath(model).end_today(); }

PathValue value_on_forward_path(const Model& model) { return ForwardPath(model).follow(); }

}  // namespace wicker::pricing
