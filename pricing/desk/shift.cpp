#include "pricing/desk/shift.hpp"

#include <algorithm>
#include <cmath>

#include <wicker/surface.hpp>

#include "pricing/trade/field.hpp"

namespace wicker::pricing {
namespace {

constexpr std::size_t max_shifts = 10'000;

std::vector<double> checked_shifts(const std::vector<double>& shifts, const Field& field, double lowest,
                                   double highest) {
  for (const double shift : shifts) {
    field.require_finite(shift);
    if (shift <= lowest || shift >= highest)
      field.refuse("must be above {} and below {}, but is {}; if it is a percentage, write {}%", lowest,
                   highest, shift, shift);
  }
  return shifts.empty() ? std::vector{0.0} : shifts;
}

Curve with_added_vol(Curve vols, double shift) {
  if (const Ssvi* given = ssvi_of(vols)) {
    Ssvi parameters = *given;
    parameters.atm = with_added_vol(parameters.atm, shift);
    return surface(std::move(parameters));
  }
  if (const VolQuotes* given = quotes_of(vols)) {
    VolQuotes quotes = *given;
    for (std::vector<double>& row : quotes.values) {
      for (double& quote : row) quote += shift;
    }
    return surface(std::move(quotes));
  }
  for (double& value : vols.values) value += shift;
  return vols;
}

/// Says whether any pair met a limit.
bool add_to_pairs(Correlation& correlation, double shift) {
  bool limited = false;
  const auto add = [&](double& pair) {
    limited = limited || std::abs(pair + shift) > 1 + 1e-12;
    pair = std::clamp(pair + shift, -1.0, 1.0);
  };
  if (correlation.all_pairs) add(*correlation.all_pairs);
  for (std::size_t i = 0; i < correlation.matrix.size(); ++i) {
    for (std::size_t j = 0; j < correlation.matrix[i].size(); ++j) {
      if (i != j) add(correlation.matrix[i][j]);
    }
  }
  return limited;
}

}  // namespace

std::vector<Shift> all_shifts(const ShiftLists& lists) {
  std::vector<Shift> shifts;
  if (lists.spots.empty() && lists.vols.empty() && lists.correlation.empty()) return shifts;
  for (const double spots : checked_shifts(lists.spots, Field("shift_spots"), -1, 5)) {
    for (const double vols : checked_shifts(lists.vols, Field("shift_vols"), -1, 1)) {
      for (const double correlation : checked_shifts(lists.correlation, Field("shift_correlation"), -2, 2)) {
        if (shifts.size() == max_shifts)
          Field("").refuse("the shifts make more than the limit of {} scenarios", max_shifts);
        shifts.push_back({spots, vols, correlation});
      }
    }
  }
  return shifts;
}

bool moves(const Shift& shift, const Trade& trade) {
  return shift.spots != 0 || shift.vols != 0 || (shift.correlation != 0 && trade.spots.size() > 1);
}

Trade shifted(Trade trade, const Shift& shift, std::vector<std::string>& warnings) {
  for (double& spot : trade.spots) spot *= 1 + shift.spots;
  if (shift.vols != 0) {
    for (Curve& vols : trade.vols) vols = with_added_vol(vols, shift.vols);
  }
  if (shift.correlation != 0 && trade.spots.size() > 1 &&
      add_to_pairs(trade.correlation, shift.correlation)) {
    warnings.push_back(fmt::format("correlation: the shift of {:g} stops at {} for a pair", shift.correlation,
                                   shift.correlation > 0 ? 1 : -1));
  }
  return trade;
}

}  // namespace wicker::pricing
