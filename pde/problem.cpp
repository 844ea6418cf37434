#include "pde/problem.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace wicker::pde {
namespace {

/// Each zoom that no date brings about halves the axes.
constexpr double zoom_ratio = 4;
/// The earliest times to which a grid shrinks towards a free boundary.
constexpr double earliest_zoom_for_value = 1.0 / 16;
constexpr double earliest_zoom_for_derivatives = 1.0 / 4096;

/// The times that end a period, latest first, and how each leaves the solution.
std::map<double, Period::Start, std::greater<>> cuts_of(const Problem& problem) {
  const Timeline& timeline = problem.timeline;
  std::map<double, Period::Start, std::greater<>> cuts{{0, Period::Start::smooth}};
  for (const Date& date : timeline.dates) cuts[date.moment.time] = Period::Start::kinked;
  double busy_from = problem.drifts ? 0 : 1;
  const auto open_at = [&](double start) {
    cuts.emplace(start, Period::Start::bent);
    busy_from = std::min(busy_from, start);
  };
  if (timeline.obstacle) open_at(timeline.obstacle->start);
  if (timeline.wall) open_at(timeline.wall->start);
  for (const double bend : problem.bends) {
    if (bend > busy_from && bend < 1) cuts.emplace(bend, Period::Start::bent);
  }
  // A cut that is already there serves as a zoom, unless the next one is far below it.
  const double lowest = std::max(problem.finest_time, busy_from);
  for (auto cut = cuts.begin(); cut->first > 0; ++cut) {
    const double next = cut->first / zoom_ratio;
    if (next >= lowest && next > 1.5 * std::next(cut)->first) cuts.emplace(next, Period::Start::smooth);
  }
  return cuts;
}

}  // namespace

// Two sheets that all but coincide would be smoothed twice.
bool Sheets::jumps_by_sheets() const {
  return fold != Fold::one && (fold != Fold::mixed || rank > 0) && correlation <= 0.995 &&
         count <= most_smoothed;
}

bool Sheets::peaks_on_ridge(double slope) const {
  if (fold == Fold::one || slope == 0) return false;
  return fold == Fold::mixed || (slope > 0) == (fold == Fold::smallest);
}

int Problem::kinked_axes() const { return static_cast<int>(std::ranges::count_if(axes, &AxisShape::kinked)); }

void Problem::covariance_at(std::span<const int> some_axes, double t, std::span<double> out) const {
  if (covariance) return covariance(some_axes, t, out);
  std::ranges::fill(out, 0);
  for (std::size_t k = 0; k < some_axes.size(); ++k) out[k * some_axes.size() + k] = t;
}

// The floor keeps a grid from shrinking to a point where nothing has yet been random.
double Problem::variance_at(int axis, double t) const {
  double variance = 0;
  covariance_at({&axis, 1}, t, {&variance, 1});
  return std::max(variance, 1e-10 * t);
}

bool Problem::crosses_on_lines(const Period& period) const {
  const bool is_free = !period.has_obstacle && !period.has_wall && !drifts && !turns;
  return is_free && (period.to == 0 || (axes.size() > 1 && axes.back().kinked));
}

bool Problem::steps_only_held_fields(const Period& period) const {
  const Period without_wall{.to = 1, .has_obstacle = period.has_obstacle};
  if (!period.has_wall || !timeline.wall || !crosses_on_lines(without_wall)) return false;
  const Wall& wall = *timeline.wall;
  const auto is_alike = [](const Wall::Hold& hold) { return hold.below.shares == hold.above.shares; };
  return std::isinf(wall.lower) || std::isinf(wall.upper) || std::ranges::all_of(wall.holds, is_alike);
}

std::vector<Period> plan_periods(const Problem& problem) {
  const Timeline& timeline = problem.timeline;
  const auto cuts = cuts_of(problem);
  const auto variance = [&](double t) { return problem.variance_at(0, t); };
  std::vector<Period> periods;
  std::size_t date = timeline.dates.size();
  double zoom_time = 1;
  for (auto cut = cuts.begin(); cut->first > 0; ++cut) {
    Period period{.from = cut->first, .to = std::next(cut)->first, .start = cut->second, .last_date = date};
    while (date > 0 && timeline.dates[date - 1].moment.time == period.from) --date;
    period.first_date = date;
    period.has_obstacle = timeline.obstacle && period.to >= timeline.obstacle->start;
    period.has_wall = timeline.wall && period.to >= timeline.wall->start;
    const bool is_free = !period.has_obstacle && !period.has_wall;
    const bool may_zoom =
        is_free || period.from >= problem.finest_time || period.start == Period::Start::kinked;
    if ((is_free && period.to == 0) || (may_zoom && variance(period.from) <= 0.501 * variance(zoom_time)))
      zoom_time = period.from;
    period.zoom_time = zoom_time;

    double next_event = date > 0 ? timeline.dates[date - 1].moment.time : 0;
    if (timeline.obstacle && period.has_obstacle) next_event = std::max(next_event, timeline.obstacle->start);
    period.spread =
        std::sqrt(std::max(variance(period.from) - variance(next_event), 0.0) / variance(zoom_time));
    periods.push_back(period);
  }
  return periods;
}

// What lies at a distance d is met at the time d^2, and derivatives feel it sooner. The grid shrinks once
// more than that, since a rough grid has measured the distance.
void focus_on_boundary(Problem& problem, double distance) {
  const bool for_derivatives = problem.damps_boundary;
  const double met_at =
      problem.timeline.obstacle.value().start + distance * distance / (for_derivatives ? 4 : 1);
  if (met_at > 1 / zoom_ratio) return;
  const double earliest = for_derivatives ? earliest_zoom_for_derivatives : earliest_zoom_for_value;
  problem.finest_time = std::min(problem.finest_time, std::max(met_at / zoom_ratio, earliest));
  problem.damps_boundary = true;
  problem.periods = plan_periods(problem);
}

}  // namespace wicker::pde
