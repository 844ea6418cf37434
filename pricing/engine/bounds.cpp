#include "pricing/engine/bounds.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/model/features.hpp"
#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing {
namespace {

/// A field is at most cash + rise x max(U, 0) + fall x max(-U, 0), where U is taken and paid at some stopping
/// time.
struct Ceiling {
  double cash = 0;
  double rise = 0;
  double fall = 0;

  void raise_to(const Ceiling& other) {
    *this = {std::max(cash, other.cash), std::max(rise, other.rise), std::max(fall, other.fall)};
  }
};

/// The ceilings of side x the fields, from the last date backwards.
class Ceilings {
 public:
  Ceilings(const Model& model, double side, double largest_discount)
      : model_(model),
        side_(side),
        largest_discount_(largest_discount),
        lowest_(has_positive_underlying(model.trade) ? 0 : -INFINITY),
        fields_(model.problem.timeline.weights.size()) {}

  Ceiling of_value() {
    const pde::Timeline& timeline = model_.problem.timeline;
    for (auto date = timeline.dates.rbegin(); date != timeline.dates.rend(); ++date) {
      const double discount = model_.legs.discount(date->paid_at);
      for (auto event = date->events.rbegin(); event != date->events.rend(); ++event)
        std::visit([&](const auto& rule) { apply(rule, discount); }, *event);
      if (timeline.obstacle)
        apply(pde::Choice{timeline.obstacle->field, timeline.obstacle->alternative}, largest_discount_);
      if (timeline.wall) apply(*timeline.wall);
    }
    pde::Affine value;
    for (int f = 0; f < std::ssize(fields_); ++f) value.shares.push_back({f, timeline.weights[f]});
    return ceiling(value, 1, 0, 0);
  }

 private:
  /// For U between two levels.
  [[nodiscard]] Ceiling ceiling(const pde::Affine& affine, double discount, double low, double high) const {
    const double slope = side_ * affine.slope;
    const double end = slope > 0 ? high : low;
    Ceiling result{std::max(discount * (side_ * affine.cash + (std::isfinite(end) ? slope * end : 0)), 0.0)};
    if (!std::isfinite(end)) (slope > 0 ? result.rise : result.fall) = std::abs(slope);
    for (const pde::Share& share : affine.shares) {
      const Ceiling& later = fields_[share.field];
      if (share.weight < 0) return {INFINITY};
      if (share.weight == 0) continue;
      result = {result.cash + share.weight * later.cash, result.rise + share.weight * later.rise,
                result.fall + share.weight * later.fall};
    }
    return result;
  }

  void apply(const pde::Split& split, double discount) {
    std::vector<Ceiling> earlier(fields_.size());
    for (std::size_t p = 0; p < split.pieces.size(); ++p) {
      const double low = p > 0 ? split.levels[p - 1].value : lowest_;
      const double high = p < split.levels.size() ? split.levels[p].value : INFINITY;
      for (std::size_t f = 0; f < earlier.size(); ++f)
        earlier[f].raise_to(ceiling(split.pieces[p][f], discount, low, high));
    }
    fields_ = std::move(earlier);
  }

  void apply(const pde::Choice& choice, double discount) {
    if (choice.takes_larger == (side_ > 0))
      fields_[choice.field].raise_to(ceiling(choice.alternative, discount, lowest_, INFINITY));
  }

  void apply(const pde::Wall& wall) {
    for (const pde::Wall::Hold& hold : wall.holds) {
      for (const pde::Affine* value : {&hold.below, &hold.above})
        fields_[hold.field].raise_to(ceiling(*value, largest_discount_, 0, 0));
    }
  }

  const Model& model_;
  double side_;
  double largest_discount_;
  double lowest_;
  std::vector<Ceiling> fields_;
};

/// The largest that the discount factor and the discounted parts of U are expected to be at a stopping time.
/// Each leg is a martingale times a function of time, which is largest at an end, a pillar or an ex-date.
Ceiling largest_expectations(const Model& model) {
  const Legs& legs = model.legs;
  const Underlying& underlying = legs.underlying();
  std::vector<double> times{model.trade.maturity};
  if (model.problem.has_early_events()) {
    for (const auto& more : {ex_dates_of(model.trade), pillars_that_matter(model.trade, legs, 1e-12), {0.0}})
      times.insert(times.end(), more.begin(), more.end());
  }
  const double delayed =
      legs.discount(model.problem.timeline.dates.back().paid_at) / legs.discount(model.trade.maturity);
  Ceiling largest;
  LegParts parts;
  Eigen::ArrayXd forwards = Eigen::ArrayXd::Zero(legs.count());
  Eigen::ArrayXd escrows = forwards;
  for (const double time : times) {
    largest.cash = std::max(largest.cash, legs.discount(time));
    for (const bool before_jump : {true, false}) {
      legs.at({time, before_jump}, parts);
      forwards = forwards.max(legs.discount(time) * parts.forwards.array().abs());
      escrows = escrows.max(legs.discount(time) * parts.escrows.array().abs());
    }
  }
  const double constant = largest.cash * underlying.constant;
  const Eigen::ArrayXd sizes = forwards + escrows;
  const double positive = (parts.forwards.array() > 0).select(sizes, 0).sum();
  largest.rise = (positive + std::max(constant, 0.0)) * std::max(delayed, 1.0);
  largest.fall = (sizes.sum() - positive + std::max(-constant, 0.0)) * std::max(delayed, 1.0);
  // A quanto drift under a smile is random, and a product has no such bound.
  const bool is_unknown = underlying.kind == Underlying::Kind::product ||
                          (model.problem.drifts && std::ranges::any_of(model.trade.assets, &Asset::quanto));
  if (is_unknown) return {largest.cash, INFINITY, INFINITY};
  if (underlying.kind != Underlying::Kind::ranked) return largest;
  const double weight =
      std::abs(std::ranges::max(underlying.weights, {}, [](double w) { return std::abs(w); }));
  return {largest.cash, weight * (largest.rise + largest.fall), weight * (largest.rise + largest.fall)};
}

// Jensen's inequality: a plain option on a sum is worth at least its payoff on the forwards.
double payoff_on_forwards(const Model& model) {
  const CheckedTrade& trade = model.trade;
  const bool is_convex = !trade.note && !trade.barrier && !trade.digital && !model.problem.drifts &&
                         model.legs.underlying().kind == Underlying::Kind::sum;
  if (!is_convex) return -INFINITY;
  LegParts parts;
  Eigen::VectorXd derivatives;
  const double gain = model.legs.forward_underlying({trade.maturity}, parts, derivatives) - trade.strike;
  return model.legs.discount(trade.maturity) * (trade.type == OptionType::call ? gain : -gain);
}

}  // namespace

Bounds bounds_of(const Model& model) {
  const Ceiling largest = largest_expectations(model);
  const auto bound = [&](double side) {
    const Ceiling ceiling = Ceilings(model, side, largest.cash).of_value();
    return ceiling.cash + (ceiling.rise > 0 ? ceiling.rise * largest.rise : 0) +
           (ceiling.fall > 0 ? ceiling.fall * largest.fall : 0);
  };
  const double upper = bound(1);
  // No option pays less than nothing, unless its rebate does.
  const bool is_positive = !model.trade.note && model.trade.digital.value_or(0) >= 0 &&
                           (!model.trade.barrier || model.trade.barrier->rebate >= 0);
  return {std::min(std::max(is_positive ? 0 : -bound(-1), payoff_on_forwards(model)), upper), upper};
}

}  // namespace wicker::pricing
