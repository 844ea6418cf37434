#include "tools/commands/price/plots.hpp"

#include <algorithm>
#include <cmath>

#include <wicker/surface.hpp>

#include "pricing/trade/schedule.hpp"

namespace wicker::tools {
namespace {

/// As many as there are colours.
constexpr std::size_t most_series = 8;

std::string asset_name(const Trade& trade, std::size_t asset) {
  return trade.names.empty() ? fmt::format("asset {}", asset + 1) : trade.names[asset];
}

/// The axis of the moved spots: a price for one, and a percentage for all.
struct SpotAxis {
  SpotAxis(const Trade& trade, pricing::Moved moved)
      : unit(moved ? trade.spots[*moved] : 100),
        label(!moved                                           ? "all spots, % of today's"
              : trade.spots.size() == 1 && trade.names.empty() ? "spot"
                                                               : "spot of " + asset_name(trade, *moved)) {}

  double unit;  ///< Where the factor is 1.
  std::string label;
};

report::Series region_series(const pricing::ExerciseRegion& region, double across_unit, double unit,
                             double least_width) {
  report::Series series{"exercise"};
  for (const pricing::Transect& line : region.lines) {
    const double low = across_unit * line.across.low;
    const double high = std::max(across_unit * line.across.high, low + least_width);
    for (const pricing::Span& span : line.spans)
      series.boxes.push_back({{low, unit * span.low}, {high, unit * span.high}});
  }
  return series;
}

report::Plot smile_plot(const Trade& trade, std::size_t asset, const Curve& vols, double maturity) {
  constexpr int steps = 40;
  const VolQuotes* quotes = quotes_of(vols);
  const double spot = trade.spots[asset];
  std::vector<double> quoted{0.6 * spot, 1.4 * spot};
  std::vector<Time> times{maturity / 4, maturity / 2, maturity};
  if (quotes != nullptr) {
    times = quotes->times;
    quoted = quotes->strikes;
    for (const double moneyness : quotes->moneyness) quoted.push_back(moneyness * spot);
  }
  const auto [low, high] = std::ranges::minmax(quoted);
  std::vector<double> strikes(steps + 1);
  for (int k = 0; k <= steps; ++k) strikes[k] = std::lerp(low, high, static_cast<double>(k) / steps);

  report::Plot plot{
      fmt::format("{}: {}", asset_name(trade, asset), quotes != nullptr ? "the fit, and its quotes" : "SSVI"),
      {"strike"},
      {"implied vol, %"}};
  plot.marks = {{"spot", spot}};
  for (std::size_t n = 0; n < times.size(); n += 1 + (times.size() - 1) / most_series) {
    if (pricing::years_from_today(times[n], trade.valuation_date, pricing::Field("times")) <= 0) continue;
    report::Series series{
        .name = times[n].date ? pricing::time_text(times[n]) : fmt::format("{:.3g} years", times[n].years),
        .markers = false};
    const std::vector<double> fitted = implied_vols(trade, asset, {times[n]}, strikes)[0];
    for (std::size_t k = 0; k < strikes.size(); ++k) series.points.push_back({strikes[k], 100 * fitted[k]});
    for (std::size_t k = 0; quotes != nullptr && k < quoted.size(); ++k) {
      if (const double quote = quotes->values[n].at(k); !std::isnan(quote))
        series.dots.push_back({quoted[k], 100 * quote});
    }
    plot.series.push_back(std::move(series));
  }
  return plot;
}

}  // namespace

std::vector<report::Plot> ladder_plots(const Trade& trade, const pricing::Ladder& ladder) {
  const SpotAxis axis(trade, ladder.moved);
  std::vector<report::Mark> marks{{"today", axis.unit}};
  for (const pricing::NamedLevel& level : ladder.levels) {
    if (std::abs(level.factor - 1) < 1e-6) {
      marks[0].label += ", " + level.name;
    } else {
      marks.push_back({level.name, axis.unit * level.factor});
    }
  }
  report::Plot value{"Value", {axis.label}, {"value"}, {{.name = "value today", .markers = false}}, marks};
  report::Plot delta{"Delta", {axis.label}, {"delta"}, {}, marks};
  for (std::size_t i = 0; i < std::min(most_series, trade.spots.size()); ++i)
    delta.series.push_back({.name = asset_name(trade, i), .markers = false});
  for (const pricing::Rung& rung : ladder.rungs) {
    const double x = axis.unit * rung.factor;
    value.series[0].points.push_back({x, rung.value});
    for (std::size_t i = 0; i < delta.series.size(); ++i)
      delta.series[i].points.push_back({x, rung.delta[i]});
  }
  return {value, delta};
}

report::Plot exercise_plot(const Trade& trade, double maturity, const pricing::ExerciseRegion& region) {
  const SpotAxis axis(trade, region.moved);
  const report::Series today{
      .name = "today's level", .points = {{0, axis.unit}, {maturity, axis.unit}}, .markers = false};
  return {"Exercise region over time",
          {"years from today"},
          {axis.label},
          {region_series(region, 1, axis.unit, maturity / 100), today}};
}

report::Plot exercise_map(const Trade& trade, double years, const pricing::ExerciseRegion& region) {
  const SpotAxis first(trade, 0);
  const SpotAxis second(trade, 1);
  return {years == 0 ? "Exercise region today" : fmt::format("Exercise region in {:.3g} years", years),
          {first.label},
          {second.label},
          {region_series(region, first.unit, second.unit, 0),
           {.name = "today's spots", .dots = {{first.unit, second.unit}}}}};
}

report::BarChart outlook_chart(const NoteOutlook& outlook) {
  constexpr std::size_t most_calls = 24;
  report::BarChart chart{"Chances of a call, by years from today, and of a knock-in"};
  const auto add = [&](const std::string& label, double chance) {
    chart.bars.push_back({label, chance, fmt::format("{:.1f}%", 100 * chance)});
  };
  double never = 1;
  double later = 0;
  for (std::size_t k = 0; k < outlook.call_probabilities.size(); ++k) {
    const double chance = outlook.call_probabilities[k];
    never -= chance;
    if (chart.bars.size() == most_calls) {
      later += chance;
    } else if (chance > 0) {
      add(fmt::format("called at {:.3g}", outlook.call_times[k]), chance);
    }
  }
  if (later > 0) add("called later", later);
  add("never called", std::max(0.0, never));
  add("knocked in", outlook.knock_in_probability);
  return chart;
}

std::vector<report::Plot> smile_plots(const Trade& trade, double maturity) {
  std::vector<report::Plot> plots;
  for (std::size_t i = 0; i < trade.spots.size() && plots.size() < most_series; ++i) {
    const Curve& vols = trade.vols[std::min(i, trade.vols.size() - 1)];
    if (vols.surface && maturity > 0) plots.push_back(smile_plot(trade, i, vols, maturity));
  }
  return plots;
}

}  // namespace wicker::tools
