#include "pricing/market/quotes/checked_quotes.hpp"

#include <cmath>
#include <map>
#include <set>

#include "pricing/market/quotes/quote_forward.hpp"
#include "pricing/market/smile.hpp"
#include "pricing/market/surface.hpp"
#include "pricing/trade/schedule.hpp"

namespace wicker::pricing {
namespace {

/// Strikes that are all further than this factor from the spot are in the wrong units.
constexpr double furthest_strike_factor = 5;
/// Below it a quote is a placeholder, and no vol.
constexpr double least_quoted_vol = 1e-4;
/// Errors of the fit that are warned of, as shares of the mean quoted vol.
constexpr double large_rms_share = 0.02;
constexpr double large_max_share = 0.08;

/// The strikes or the moneyness, whichever was given.
struct StrikeAxis {
  QuotedBy quoted_by;
  const char* name;
  const std::vector<double>& values;
};

StrikeAxis checked_axis(const VolQuotes& given, double spot, const Field& field) {
  if (given.strikes.empty() == given.moneyness.empty()) {
    field.refuse("needs either strikes or moneyness, but has {}", given.strikes.empty() ? "neither" : "both");
  }
  const bool by_strike = !given.strikes.empty();
  const StrikeAxis axis = by_strike ? StrikeAxis{QuotedBy::strike, "strikes", given.strikes}
                                    : StrikeAxis{QuotedBy::moneyness, "moneyness", given.moneyness};
  const Field list = field.member(axis.name);
  std::set<double> seen;
  for (std::size_t m = 0; m < axis.values.size(); ++m) {
    list[m].require_positive(axis.values[m]);
    if (!seen.insert(axis.values[m]).second) list[m].refuse("{} appears twice", axis.values[m]);
  }
  const double lowest = *seen.begin();
  const double highest = *seen.rbegin();
  const double money = by_strike ? spot : 1;
  if (lowest <= furthest_strike_factor * money && highest * furthest_strike_factor >= money) return axis;
  if (by_strike) {
    list.refuse("run from {} to {}, far from the spot, {}; fractions of the spot belong in moneyness", lowest,
                highest, spot);
  }
  list.refuse("is strike / spot, but runs from {} to {}; write 0.9 or 90% for a strike 10% below the spot",
              lowest, highest);
}

void check_quote_table(const VolQuotes& given, const StrikeAxis& axis, const Field& field) {
  const Field values = field.member("values");
  if (given.times.empty()) field.member("times").refuse("needs at least one expiry");
  if (given.values.size() != given.times.size()) {
    values.refuse("needs a row for each of the {} times, but has {}", given.times.size(),
                  given.values.size());
  }
  for (std::size_t n = 0; n < given.values.size(); ++n) {
    const Field row = values[n];
    if (given.values[n].size() != axis.values.size()) {
      row.refuse("has {} entries, but {} has {}", given.values[n].size(), axis.name, axis.values.size());
    }
    for (std::size_t m = 0; m < axis.values.size(); ++m) {
      const double vol = given.values[n][m];
      if (std::isnan(vol)) continue;
      check_vol(vol, row[m]);
      if (vol < least_quoted_vol)
        row[m].refuse("{} is too low for a quote; leave it empty if there is none", vol);
    }
  }
}

/// The row of each expiry, in order of time.
std::map<double, std::size_t> rows_by_years(const VolQuotes& given, const Trade& trade, const Field& field) {
  const Field times = field.member("times");
  std::map<double, std::size_t> rows;
  for (std::size_t n = 0; n < given.times.size(); ++n) {
    const double years = years_from_today(given.times[n], trade.valuation_date, times[n]);
    if (years < 0) times[n].refuse("the expiry {} is in the past", time_text(given.times[n]));
    if (!rows.emplace(years, n).second) times[n].refuse("{} appears twice", time_text(given.times[n]));
  }
  return rows;
}

/// The quotes in terms of k, and where each came from.
struct UsableQuotes {
  struct Source {
    std::size_t row;
    std::size_t column;
  };

  std::vector<Expiry> expiries;
  std::vector<std::vector<Source>> sources;
  double mean_vol = 0;
  std::size_t left_out = 0;
};

UsableQuotes usable_quotes(const VolQuotes& given, const StrikeAxis& axis,
                           const std::map<double, std::size_t>& rows, const QuoteForward& forward) {
  UsableQuotes usable;
  double count = 0;
  for (const auto& [years, row] : rows) {
    const PriceParts parts = forward.at(years);
    Expiry expiry{years};
    std::vector<UsableQuotes::Source> sources;
    for (std::size_t m = 0; m < axis.values.size(); ++m) {
      const double vol = given.values[row][m];
      if (std::isnan(vol)) continue;
      if (const std::optional<double> k = log_moneyness(axis.values[m], parts); k && years > 0) {
        expiry.quotes.push_back({*k, vol});
        sources.push_back({row, m});
        usable.mean_vol += (vol - usable.mean_vol) / ++count;
      } else {
        ++usable.left_out;
      }
    }
    if (sources.empty()) continue;
    usable.expiries.push_back(std::move(expiry));
    usable.sources.push_back(std::move(sources));
  }
  return usable;
}

}  // namespace

void set_quoted_smile(const Surface& surface, const Trade& trade, const Field& field, std::size_t asset,
                      CheckedTrade& checked, std::vector<std::string>& warnings) {
  const auto& given = std::get<VolQuotes>(surface.given());
  Asset& own = checked.assets[asset];
  const StrikeAxis axis = checked_axis(given, own.spot, field);
  check_quote_table(given, axis, field);
  // In units of the spot, a surface by moneyness has the same k, and so the same fit, at every spot.
  const QuoteForward forward(trade, checked, asset, axis.quoted_by == QuotedBy::moneyness ? own.spot : 1);
  const UsableQuotes usable = usable_quotes(given, axis, rows_by_years(given, trade, field), forward);
  if (usable.expiries.empty()) {
    field.member("values").refuse(
        "holds no quote that expires after today, at a strike above the cash dividends");
  }
  if (usable.left_out > 0) {
    warnings.push_back(
        fmt::format("{} of the quotes are ignored: they expire today, or the cash dividends exceed their "
                    "strike or the spot",
                    usable.left_out));
  }

  const QuoteFit fit = surface.fits().fit(usable.expiries);
  own.variance = fit.clock;
  if (fit.shape) own.smile = std::make_shared<const Smile>(fit.shape, axis.quoted_by, own, checked.maturity);
  checked.surface_fits.push_back({asset, fit.rms_error, fit.max_error});
  if (fit.rms_error > large_rms_share * usable.mean_vol ||
      fit.max_error > large_max_share * usable.mean_vol) {
    const auto [row, column] = usable.sources[fit.worst_expiry][fit.worst_quote];
    warnings.push_back(fmt::format(
        "the fitted surface lies {:.2f} vol points from the quotes (root mean square), and {:.2f} from the "
        "one at "
        "{} {} and expiry {}; they may be noisy, or allow arbitrage",
        100 * fit.rms_error, 100 * fit.max_error, axis.quoted_by == QuotedBy::strike ? "strike" : "moneyness",
        axis.values[column], time_text(given.times[row])));
  }
  const double last = usable.expiries.back().years;
  if (fit.shape && snapped(last, {&checked.maturity, 1}, checked.maturity) < checked.maturity) {
    warnings.push_back(
        fmt::format("the quotes end at {:.4g} years, so the surface is extrapolated to maturity", last));
  }
}

}  // namespace wicker::pricing
