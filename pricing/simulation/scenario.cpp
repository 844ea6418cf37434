#include "pricing/simulation/scenario.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing::simulation {
namespace {

/// Today, the end of each step, and where a wall watches, both sides of each ex-date.
std::vector<pde::Moment> moments_of(const Setting& setting) {
  const std::vector<double> jumps =
      setting.timeline.wall ? ex_dates_of(setting.trade) : std::vector<double>();
  std::vector<pde::Moment> moments;
  for (const double time : setting.mesh.times) {
    const bool is_new = moments.empty() || moments.back().time < time;
    if (is_new && std::ranges::binary_search(jumps, time)) moments.push_back({time, true});
    moments.push_back({time, false});
  }
  return moments;
}

}  // namespace

/// The state of one block of paths.
class Scenario::Walker {
 public:
  explicit Walker(const Scenario& scenario)
      : scenario_(scenario),
        trade_(scenario.setting_.trade),
        timeline_(scenario.setting_.timeline),
        stack_(scenario.bridge_.stack_rows()),
        factors_(trade_.assets.size()),
        observer_(trade_),
        ledger_(timeline_) {
    for (std::size_t n = 0; n < scenario.sides_.size(); ++n)
      crossings_.emplace_back(trade_, scenario.loadings_, scenario.sides_[n], n);
  }

  void walk(Block block) {
    ledger_.restart();
    for (Row& factor : factors_) rows().fill(0, factor);
    if (trade_.average) rows().fill(trade_.average->known, average_);
    std::size_t step = 0;
    for (const Station& station : scenario_.stations_) {
      if (!station.stop.moves.empty()) advance(step++, block, station.stop.moves);
      watch(station);
      if (station.is_averaged || station.date != nullptr) observe(station);
    }
  }

  [[nodiscard]] const Totals& totals() const { return ledger_.totals(); }

 private:
  void advance(std::size_t step, Block block, const std::vector<Move>& moves) {
    const Row* changes = scenario_.bridge_.changes(step, block, stack_);
    const std::vector<double>& clock = scenario_.setting_.mesh.clock;
    const double elapsed = clock[step + 1] - clock[step];
    for (std::size_t i = 0; i < moves.size() && elapsed > 0; ++i) {
      if (moves[i].drift) before_ = factors_[i];
      rows().add(std::sqrt(moves[i].variance / elapsed), scenario_.loadings_.by_asset[i], changes,
                 factors_[i]);
      if (moves[i].drift) moves[i].add_drift(before_, underlying_, factors_[i]);
    }
  }

  void watch(const Station& station) {
    if (!timeline_.wall) return;
    for (std::size_t n = 0; n < crossings_.size(); ++n) {
      ledger_.hit(*timeline_.wall, scenario_.sides_[n].inwards > 0,
                  crossings_[n].survival(station.stop, factors_, observer_), station.hit_discount);
    }
  }

  void observe(const Station& station) {
    if (station.stop.moment.time == 0) {
      rows().fill(scenario_.today_, underlying_);
    } else {
      observer_.observe(station.stop.legs, factors_, underlying_);
    }
    if (trade_.average && station.is_averaged) add_row(trade_.average->weight, underlying_, average_);
    if (station.date == nullptr) return;
    for (const pde::Event& event : station.date->events)
      ledger_.apply(std::get<pde::Split>(event), trade_.average ? average_ : underlying_,
                    station.date_discount);
  }

  Row underlying_{};
  Row average_{};
  Row before_{};
  const Scenario& scenario_;
  const CheckedTrade& trade_;
  const pde::Timeline& timeline_;
  Rows stack_;
  Rows factors_;
  Observer observer_;
  std::vector<Crossing> crossings_;
  Ledger ledger_;
};

Scenario::Scenario(const Setting& setting, const Market& market)
    : setting_(setting),
      loadings_(market.trade.correlation == setting.trade.correlation
                    ? setting.loadings
                    : loadings_of(setting.trade, market.trade.correlation)),
      bridge_(setting.mesh.clock, setting.mesh.halvings, loadings_.by_motion.size()),
      sides_(sides_of(setting.trade, setting.timeline)),
      today_(
          underlying_today(market.trade.note && market.trade.maturity > 0 ? setting.trade : market.trade)) {
  plan_stations(market);
}

void Scenario::plan_stations(const Market& market) {
  const CheckedTrade& trade = market.trade;
  std::deque<Dynamics> assets;
  for (const Asset& asset : trade.assets)
    assets.emplace_back(asset, trade.payoff == Payoff::geometric ? 1 : asset.weight, market.start);
  // Another start stretches the time up to the first event, and moves nothing after it.
  const auto moved = [&, first = setting_.mesh.first_event](double time) {
    return time < first ? time + market.start * (1 - time / first) : time;
  };
  const auto discount = [&](double time) {
    return std::exp(trade.rate.total(market.start) - trade.rate.total(time) -
                    trade.credit_spread * (time - market.start));
  };

  auto date = setting_.timeline.dates.begin();
  pde::Moment last{.before_jump = true};
  for (const pde::Moment moment : moments_of(setting_)) {
    const double from = moved(last.time);
    const double to = moved(moment.time);
    Station station{.stop = {moment}, .hit_discount = discount((from + to) / 2)};
    if (date != setting_.timeline.dates.end() && date->moment == moment) {
      station.date = &*date++;
      station.date_discount = discount(moved(station.date->paid_at));
    }
    station.is_averaged =
        trade.average && moment != last && std::ranges::binary_search(trade.average->times, moment.time);
    for (const Dynamics& asset : assets) {
      if (!last.before_jump) station.stop.moves.push_back(asset.move(from, to));
      if (station.date != nullptr || station.is_averaged || !sides_.empty())
        station.stop.legs.push_back(asset.leg({to, moment.before_jump}));
    }
    for (const WallSide& side : sides_) {
      std::vector<double>& factors = station.stop.factors_at_wall.emplace_back();
      for (const Leg& leg : station.stop.legs)
        factors.push_back(side.by_legs ? leg.factor_at(side.level) : 0);
    }
    stations_.push_back(std::move(station));
    last = moment;
  }
}

Totals Scenario::walk(Block first, std::uint32_t count) const {
  Walker walker(*this);
  for (std::uint32_t n = 0; n < count; ++n) walker.walk({first.scrambling, first.index + n});
  return walker.totals();
}

double work_per_path(const Setting& setting) {
  const auto assets = static_cast<double>(setting.trade.assets.size());
  const double per_asset =
      2 + assets / 16 + (setting.timeline.wall ? 1 : 0) + (has_smile(setting.trade) ? 4 : 0);
  return static_cast<double>(setting.mesh.times.size()) * assets * per_asset;
}

double scenario_bytes(const Setting& setting) {
  // A smile has a table of three columns for each step's drift, and one for each stop's leg.
  constexpr double tables = 2.0 * 3 * smile_table_points * sizeof(double);
  double per_step = 0;
  for (const Asset& asset : setting.trade.assets)
    per_step += sizeof(Move) + sizeof(Leg) + (asset.smile ? tables : 0);
  return per_step * static_cast<double>(setting.mesh.times.size());
}

}  // namespace wicker::pricing::simulation
