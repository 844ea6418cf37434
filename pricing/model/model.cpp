#include "pricing/model/model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pde/fitted.hpp"
#include "pricing/contract/contract.hpp"
#include "pricing/model/features.hpp"

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Kind = Underlying::Kind;

/// A wall stands badly for a daily barrier within this many days' moves of it, so then the first dates stay.
constexpr double near_daily_moves = 6;
constexpr std::size_t near_daily_dates = 12;
/// The earliest times to which a grid shrinks: for a wall or a drift, and at least and at most for a skew.
constexpr double earliest_zoom = 1.0 / 16384;
constexpr double latest_skew_zoom = 1.0 / 16;
constexpr double earliest_skew_zoom = 1e-12;

bool only_maturity_matters(const CheckedTrade& trade) {
  return trade.exercise == Exercise::european && !trade.note && !has_smile(trade) &&
         (!trade.barrier || trade.barrier->knocked || trade.barrier->rule == Monitoring::Rule::maturity);
}

// Every date of a daily barrier needs cells of a day's move, which only one kinked axis gives cheaply.
pde::Timeline contract_of(const CheckedTrade& trade, const Legs& legs, const ModelOptions& options) {
  const std::vector<double> jumps = ex_dates_of(trade);
  ContractOptions terms{.jumps = jumps};
  const Kind kind = legs.underlying().kind;
  if (trade.barrier && trade.barrier->rule == Monitoring::Rule::daily && !options.keeps_daily_dates &&
      (kind == Kind::largest || kind == Kind::smallest) &&
      trade.barrier->times.size() > 2 * near_daily_dates) {
    const Surroundings surroundings(trade, legs);
    const double distance = std::min(surroundings.distance_to(trade.barrier->lower.value_or(-INFINITY)),
                                     surroundings.distance_to(trade.barrier->upper.value_or(INFINITY)));
    const bool is_near = distance * std::sqrt(trade.barrier->times.size()) < near_daily_moves;
    terms.daily_dates = is_near ? near_daily_dates : 0;
  }
  return timeline_of(trade, terms);
}

double underlying_at_spots(const Legs& legs) {
  LegParts parts;
  Eigen::VectorXd derivatives;
  return legs.forward_underlying({}, parts, derivatives);
}

/// Sheets::rank.
int single_rank(const Underlying& underlying) {
  const std::vector<double>& weights = underlying.weights;
  const auto one = std::ranges::find(weights, 1);
  const bool is_single = underlying.kind == Kind::ranked && underlying.constant == 0 &&
                         one != weights.end() && std::ranges::count(weights, 0) + 1 == std::ssize(weights);
  return is_single ? static_cast<int>(one - weights.begin()) + 1 : 0;
}

pde::Sheets sheets_of(const Underlying& underlying, const Eigen::MatrixXd& loadings) {
  using Fold = pde::Sheets::Fold;
  if (underlying.is_smooth()) return {};
  Eigen::MatrixXd directions = loadings;
  for (auto row : directions.rowwise()) row.normalize();
  Eigen::MatrixXd correlation = directions * directions.transpose();
  correlation.diagonal().setZero();
  const Fold extreme = underlying.kind == Kind::largest ? Fold::largest : Fold::smallest;
  return {underlying.kind == Kind::ranked ? Fold::mixed : extreme, static_cast<int>(loadings.rows()),
          correlation.maxCoeff(), single_rank(underlying)};
}

}  // namespace

Model::Model(CheckedTrade checked, const ModelOptions& options)
    : trade(std::move(checked)),
      scale(tolerance_scale(trade)),
      legs(trade, only_maturity_matters(trade)),
      contract(contract_of(trade, legs, options)),
      problem{.timeline = contract, .order = options.order},
      today(problem.timeline, underlying_at_spots(legs)),
      factors(decorrelate(legs.covariance())) {
  const auto has_weight = [](double weight) { return weight != 0; };
  if (factors.loadings.cols() == 0 || std::ranges::none_of(problem.timeline.weights, has_weight)) return;
  rotate();
  const Eigen::RowVectorXd growths = factors.loadings.cwiseAbs().colwise().maxCoeff();
  const bool is_smooth = legs.underlying().is_smooth();
  for (Index k = 0; k < growths.size(); ++k)
    problem.axes.push_back(
        {.kinked = k == 0 || !is_smooth, .growth = is_smooth ? growths[k] : growths.maxCoeff()});
  problem.sheets = sheets_of(legs.underlying(), factors.loadings);
  if (problem.has_bounding_ridges()) problem.order = 2;
  problem.drifts = has_smile(trade);
  // A note is worth a good part of its scale, while an option's target may rest on a hundredth of it.
  problem.accuracy = options.tolerance * (trade.note ? 0.1 : 0.01);
  problem.damps_boundary = options.for_greeks;
  set_times();
  set_features();
  problem.periods = pde::plan_periods(problem);
}

Model::Model(const Model& base, CheckedTrade changed, double years_passed)
    : trade(std::move(changed)),
      scale(base.scale),
      legs(trade, only_maturity_matters(trade)),
      problem(base.problem),
      today(base.today),
      factors(nearest_factors(legs.covariance(), base.factors)),
      clock(base.clock.aged(years_passed)),
      age(years_passed),
      smile_tables(base.smile_tables) {
  set_covariance(age == 0 && !problem.covariance);
}

// A product is taken as the sum that touches it at the forwards.
void Model::rotate() {
  if (!legs.underlying().is_smooth()) return rotate_off_lattice(factors);
  LegParts parts;
  Eigen::VectorXd derivatives;
  const double forward = legs.forward_underlying({trade.maturity}, parts, derivatives);
  const Eigen::VectorXd exposures = derivatives.cwiseProduct(parts.forwards);
  const bool aims_at_strike = !trade.note && legs.underlying().kind == Kind::sum;
  legs_at_kink =
      rotate_across_kink(factors, exposures, exposures.sum() + (aims_at_strike ? trade.strike - forward : 0));
}

void Model::set_covariance(bool is_clock_even) {
  const bool is_even = legs.has_flat_vols() && is_clock_even;
  if (is_even || !(problem.has_early_events() || problem.drifts)) return;
  covariance_ = std::make_unique<const FactorCovariance>(legs, factors);
  problem.turns = covariance_->turns();
  problem.covariance = [this](std::span<const int> active, double time, std::span<double> out) {
    covariance_->at(active, clock.years_at(time), out);
  };
}

void Model::set_times() {
  pde::Timeline& timeline = problem.timeline;
  std::vector<double> bends;
  bool has_pillars = false;
  if (timeline.obstacle || timeline.wall || problem.drifts) {
    bends = pillars_that_matter(trade, legs, 2 * pde::fitted::unseen_share * problem.accuracy);
    has_pillars = !bends.empty();
    std::ranges::copy(ex_dates_of(trade), std::back_inserter(bends));
    sort_distinct(bends);
  }
  std::vector<double> years = ex_dates_of(trade);
  years.insert(years.end(), bends.begin(), bends.end());
  years.insert(years.end(), legs.knots().begin(), legs.knots().end());
  for (const pde::Date& date : timeline.dates) years.push_back(date.moment.time);
  if (timeline.obstacle) years.push_back(timeline.obstacle->start);
  if (timeline.wall) years.push_back(timeline.wall->start);
  sort_distinct(years);
  const std::vector<double> surges =
      has_pillars ? surges_of_carry(trade, legs, years) : std::vector<double>();
  set_covariance(!has_pillars);
  clock = Clock(std::move(years), covariance_.get(), surges);

  for (const double bend : bends) problem.bends.push_back(clock.time_at(bend));
  for (pde::Date& date : timeline.dates) date.moment.time = clock.time_at(date.moment.time);
  if (timeline.obstacle) timeline.obstacle->start = clock.time_at(timeline.obstacle->start);
  if (timeline.wall) timeline.wall->start = clock.time_at(timeline.wall->start);
}

// What lies at a distance d is met at the time d^2, and what drifts by at the speed v has passed by 1 / v^2.
void Model::set_features() {
  const pde::Timeline& timeline = problem.timeline;
  double& finest = problem.finest_time;
  if (problem.drifts) follow_skew();
  if (!timeline.obstacle && !timeline.wall) return;
  const Surroundings surroundings(trade, legs);
  double needed = 2 / (std::pow(surroundings.drift(), 2) + 1e-9);
  if (timeline.wall) {
    const double below = surroundings.distance_to(timeline.wall->lower);
    const double above = surroundings.distance_to(timeline.wall->upper);
    needed = std::min(needed, std::pow(std::min(below, above), 2));
    problem.finest_length = std::min(1.0, (below + above) / 6);
  }
  finest = std::min(finest, std::max(needed, earliest_zoom));
}

// A skew is as wide as the standard deviation at every time, so no grid resolves it in the last period. That
// is made so short that all of its drift hardly moves the price.
void Model::follow_skew() {
  double& time = problem.finest_time;
  for (int quarterings = 0;; ++quarterings) {
    time = std::ldexp(latest_skew_zoom, -2 * quarterings);
    const double years = clock.years_at(time);
    double move = 0;
    for (const Asset& asset : trade.assets) {
      const double variance = asset.variance.total(years);
      if (!asset.smile) continue;
      const std::vector<double> drifts = asset.smile->table(years, std::sqrt(variance), 9).beta;
      move = std::max(move, variance * std::max(std::ranges::max(drifts), -std::ranges::min(drifts)));
    }
    start_error = pde::fitted::unresolved_drift * move * scale;
    if (start_error < pde::fitted::unseen_share * problem.accuracy * scale || time < earliest_skew_zoom)
      return;
  }
}

double Model::alternative_today() const { return today.alternative() * legs.discount(today.paid_at); }

bool Model::ends_today(double continuation) const {
  if (!today.choice) return false;
  const double gain = (today.choice->takes_larger ? 1 : -1) * (alternative_today() - continuation);
  return alternative_today() > 0 && gain >= -1e-11 * scale;
}

double Model::price(double continuation) const {
  return today.cash * legs.discount(today.paid_at) +
         (ends_today(continuation) ? alternative_today() : continuation);
}

}  // namespace wicker::pricing
