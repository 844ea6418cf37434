#include "pricing/market/price_map.hpp"

#include <cmath>

namespace wicker::pricing {
namespace {

bool has_gone_ex(const Dividend& dividend, pde::Moment moment) {
  return moment.before_jump ? dividend.time < moment.time : dividend.time <= moment.time;
}

}  // namespace

PriceMap::PriceMap(const Asset& asset)
    : asset_(asset),
      carry_(add_curves(asset.funding, -1, asset.dividend)),
      growth_(asset.quanto == 0 ? carry_ : add_curves(carry_, -asset.quanto, integrated_vol(asset.variance))),
      risky_spot_(asset.spot - escrow({}, 0)) {}

double PriceMap::kept(pde::Moment moment) const {
  double share = 1;
  for (const Dividend& dividend : asset_.proportional_dividends) {
    if (has_gone_ex(dividend, moment)) share *= 1 - dividend.value;
  }
  return share;
}

// The escrow is part of the price, so a proportional dividend takes its share of it. On a common ex-date the
// cash is paid last.
double PriceMap::escrow(pde::Moment moment, int power) const {
  double sum = 0;
  for (const Dividend& dividend : asset_.cash_dividends) {
    if (has_gone_ex(dividend, moment)) continue;
    sum += dividend.value * std::pow(dividend.time - moment.time, power) *
           std::exp(carry_.total(moment.time) - carry_.total(dividend.time)) / kept({dividend.time});
  }
  return sum * kept(moment);
}

PriceParts PriceMap::at(pde::Moment moment) const {
  return {risky_spot_ * kept(moment) * std::exp(growth_.total(moment.time)), escrow(moment, 0)};
}

PriceParts PriceMap::by_carry(pde::Moment moment) const {
  return {moment.time + escrow({}, 1) / risky_spot_, -escrow(moment, 1)};
}

std::vector<double> ex_dates_of(const CheckedTrade& trade) {
  std::vector<double> times;
  for (const Asset& asset : trade.assets) {
    for (const auto* list : {&asset.cash_dividends, &asset.proportional_dividends}) {
      for (const Dividend& dividend : *list) times.push_back(dividend.time);
    }
  }
  sort_distinct(times);
  return times;
}

}  // namespace wicker::pricing
