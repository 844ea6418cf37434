#include "pricing/greeks/bumps.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/model/features.hpp"

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

/// The largest bumps.
constexpr double vol_bump = 0.003;
constexpr double correlation_bump = 0.01;
constexpr double rate_bump = 1e-3;
/// Of the length, or the time, over which the value is smooth.
constexpr double smooth_share = 0.05;

bool share_one_shape(const MatrixXd& vols) {
  const Eigen::RowVectorXd shape = vols.colwise().sum().normalized();
  return (vols - vols * shape.transpose() * shape).norm() <= 1e-9 * vols.norm();
}

/// Whether a factor has hardly moved by the end of the first period, so that its nodes show no slope today.
bool starts_late(const pde::Problem& problem) {
  constexpr double least_share = 0.05;
  const double time = problem.periods.back().from;
  for (int axis = 0; axis < std::ssize(problem.axes); ++axis) {
    if (problem.variance_at(axis, time) < least_share * time) return true;
  }
  return false;
}

TermStructure shifted(const TermStructure& curve, double shift) {
  return add_curves(curve, shift, {{1}, {1}});
}

/// What is left of a curve once some time has passed, which is less than that to its first bend.
TermStructure rolled(const TermStructure& curve, double age, double maturity) {
  TermStructure rest{bends(curve, maturity), {}};
  rest.times.push_back(maturity);
  for (double& time : rest.times) {
    rest.totals.push_back(curve.total(time) - curve.slope(0) * age);
    time -= age;
  }
  return rest;
}

// A surface keeps its shape by time to expiry. The dates of the contract move with the model's clock.
CheckedTrade aged(CheckedTrade trade, double age) {
  trade.rate = rolled(trade.rate, age, trade.maturity);
  for (Asset& asset : trade.assets) {
    for (TermStructure* curve : {&asset.dividend, &asset.funding})
      *curve = rolled(*curve, age, trade.maturity);
    if (!asset.smile) asset.variance = rolled(asset.variance, age, trade.maturity);
    for (auto* list : {&asset.cash_dividends, &asset.proportional_dividends}) {
      for (Dividend& dividend : *list) dividend.time -= age;
    }
    asset = with_smile_refreshed(std::move(asset));
  }
  trade.maturity -= age;
  return trade;
}

class BumpPlanner {
 public:
  BumpPlanner(const Model& model, const Outputs& outputs)
      : model_(model), outputs_(outputs), assets_(model.trade.assets.size()) {}

  std::vector<Bump> plan() {
    const GreekSet by_adjoint = adjoint_greeks(model_, outputs_.wanted());
    for (const Outputs::Group& group : outputs_.groups()) {
      if (!contains(by_adjoint, group.greek)) plan(group.greek, group.first);
    }
    return std::move(bumps_);
  }

 private:
  void plan(Greek greek, std::size_t first) {
    switch (greek) {
      case Greek::delta:
        for (std::size_t i = 0; i < assets_; ++i) {
          for (const int side : {-1, 1})
            at_spots(i, i, side).terms.push_back({first + i, side / (2 * spot_bump(i))});
        }
        return;
      case Greek::gamma:
        return plan_gamma(first);
      case Greek::vega:
        for (std::size_t i = 0; i < assets_; ++i) plan_vega(i, first + i);
        return;
      case Greek::correlation:
        return plan_correlation(first);
      case Greek::rho:
        return central({first}, rate_size(), [](CheckedTrade& trade, double shift) {
          trade.rate = shifted(trade.rate, shift);
          for (Asset& asset : trade.assets) {
            if (!asset.foreign) asset.funding = shifted(asset.funding, shift);
            asset = with_smile_refreshed(std::move(asset));
          }
        });
      case Greek::dividend_rho:
        for (std::size_t i = 0; i < assets_; ++i) {
          central({first + i}, rate_size(), [i](CheckedTrade& trade, double shift) {
            trade.assets[i].dividend = shifted(trade.assets[i].dividend, shift);
            trade.assets[i] = with_smile_refreshed(std::move(trade.assets[i]));
          });
        }
        return;
      case Greek::theta:
        for (const int side : {-1, 1}) {
          const double age = side * smooth_share * smooth_share * model_.clock.first_years();
          add(aged(model_.trade, age), age).terms.push_back({first, 1 / (2 * age)});
        }
        return;
    }
  }

  Bump& add(CheckedTrade trade, double age = 0) {
    return bumps_.emplace_back(Bump{std::make_unique<Model>(model_, std::move(trade), age), {}});
  }

  template <class Change>
  void central(std::initializer_list<std::size_t> outputs, double size, Change change) {
    for (const double shift : {-size, size}) {
      CheckedTrade trade = model_.trade;
      change(trade, shift);
      Bump& bump = add(std::move(trade));
      for (const std::size_t output : outputs) bump.terms.push_back({output, 1 / (2 * shift)});
    }
  }

  [[nodiscard]] double deviation() const {
    return std::max(model_.factors.loadings.rowwise().norm().maxCoeff(), 1e-3);
  }
  [[nodiscard]] double rate_size() const {
    return std::min(rate_bump, smooth_share * deviation() / (2 * model_.trade.maturity));
  }

  /// A share of the asset's move until the first date, or of the distance to a wall.
  [[nodiscard]] double spot_bump(std::size_t i) const {
    const pde::Timeline& timeline = model_.problem.timeline;
    double time = timeline.dates.front().moment.time;
    if (timeline.wall && timeline.wall->start == 0) {
      const Surroundings surroundings(model_.trade, model_.legs);
      for (const double level : {timeline.wall->lower, timeline.wall->upper})
        time = std::min(time, std::pow(4 * surroundings.distance_to(level), 2));
    }
    return smooth_share * std::min(deviation(), 1.0) * std::sqrt(time) * model_.legs.maps()[i].risky_spot();
  }

  /// The market with spots i and j, which may be one, moved to a side. Side 0 is today's.
  Bump& at_spots(std::size_t i, std::size_t j, int side) {
    const auto [entry, is_new] = spot_bumps_.try_emplace({i, j, side}, bumps_.size());
    if (!is_new) return bumps_[entry->second];
    CheckedTrade trade = model_.trade;
    for (const std::size_t moved : {i, j}) {
      trade.assets[moved].spot = model_.trade.assets[moved].spot + side * spot_bump(moved);
      trade.assets[moved] = with_smile_refreshed(std::move(trade.assets[moved]));
    }
    return add(std::move(trade));
  }

  // The second difference along a diagonal is the sum of those along its two axes and twice the mixed one.
  void plan_gamma(std::size_t first) {
    const auto second_difference = [&](std::size_t i, std::size_t j, std::size_t output, double weight) {
      for (const int side : {-1, 1}) at_spots(i, j, side).terms.push_back({output, weight});
      at_spots(0, 0, 0).terms.push_back({output, -2 * weight});
    };
    for (std::size_t i = 0; i < assets_; ++i) {
      for (std::size_t j = 0; j < assets_; ++j) {
        const std::size_t output = first + i * assets_ + j;
        const double weight = (i == j ? 1 : 0.5) / (spot_bump(i) * spot_bump(j));
        second_difference(std::min(i, j), std::max(i, j), output, weight);
        if (i == j) continue;
        second_difference(i, i, output, -weight);
        second_difference(j, j, output, -weight);
      }
    }
  }

  void plan_vega(std::size_t i, std::size_t output) {
    const auto shift_vols = [i](CheckedTrade& trade, double shift) {
      trade.assets[i] = with_shifted_vols(std::move(trade.assets[i]), shift);
    };
    // No piece of the curve may change by much of itself. One without variance can only rise.
    const TermStructure& variance = model_.trade.assets[i].variance;
    double size = vol_bump;
    bool can_fall = true;
    for (const double time : std::span(model_.legs.knots()).first(model_.legs.knots().size() - 1)) {
      const double change = std::abs(variance_rate_by_shift(variance, time));
      if (variance.slope(time) > 1e-12)
        size = std::min(size, smooth_share * variance.slope(time) / (2 * change));
      can_fall = can_fall && variance.slope(time) > 1e-12;
    }
    size = std::max(size, vol_bump / 100);
    if (can_fall) return central({output}, size, shift_vols);
    for (const auto& [steps, weight] : {std::pair{0, -1.5}, {1, 2}, {2, -0.5}}) {
      CheckedTrade trade = model_.trade;
      shift_vols(trade, steps * size);
      add(std::move(trade)).terms.push_back({output, weight / size});
    }
  }

  // The bump keeps the matrix positive definite. A singular one is left to the run on a nearby trade.
  void plan_correlation(std::size_t first) {
    const auto count = static_cast<Index>(assets_);
    const Eigen::Map<const MatrixXd> correlation(model_.trade.correlation.data(), count, count);
    const auto has_room = [&](double size) {
      return model_.legs.is_product() ||
             decorrelate(correlation - 4 * size * MatrixXd::Identity(count, count)).loadings.cols() == count;
    };
    double size = correlation_bump;
    while (size > 1e-5 && !has_room(size)) size /= 4;
    for (std::size_t i = 0; i < assets_; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        central({first + i * assets_ + j, first + j * assets_ + i}, size,
                [&](CheckedTrade& trade, double shift) {
                  trade.correlation[i * assets_ + j] = trade.correlation[j * assets_ + i] += shift;
                });
      }
    }
  }

  const Model& model_;
  const Outputs& outputs_;
  std::size_t assets_;
  std::vector<Bump> bumps_;
  std::map<std::tuple<std::size_t, std::size_t, int>, std::size_t> spot_bumps_;
};

}  // namespace

GreekSet adjoint_greeks(const Model& model, GreekSet wanted) {
  if (model.problem.drifts) return {};
  if (model.axes() == 0 || !model.problem.has_early_events() || model.legs.has_flat_vols()) return wanted;
  wanted.vega = false;
  if (starts_late(model.problem)) wanted.gamma = wanted.theta = false;
  if (model.legs.is_product() || !share_one_shape(model.legs.vols())) wanted.correlation = false;
  return wanted;
}

std::vector<Bump> plan_bumps(const Model& model, const Outputs& outputs) {
  std::vector<Bump> bumps = BumpPlanner(model, outputs).plan();
  const bool turns = std::ranges::any_of(bumps, [](const Bump& bump) { return bump.model->problem.turns; });
  for (Bump& bump : bumps) bump.model->problem.turns = turns;
  return bumps;
}

}  // namespace wicker::pricing
