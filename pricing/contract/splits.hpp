// Writes a rule of the term sheet as a Split, by asking what it does between each two of its levels.
#pragma once

#include <functional>
#include <vector>

#include "pde/timeline.hpp"
#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// The values of U between two neighbouring levels of a Split.
struct Band {
  double floor = 0;

  /// `level` must be one of those that the Split was made from.
  [[nodiscard]] bool is_above(double level) const { return floor >= level; }
};

/// Gives a field's value before a date, in one band.
using FieldRule = std::function<pde::Affine(int field, Band band)>;

/// The levels may come in any order. Of equal ones the first decides where ties go. Those that are not above
/// `lowest`, which U always exceeds, are left out.
[[nodiscard]] pde::Split split_of(std::vector<pde::Level> levels, double lowest, int fields,
                                  const FieldRule& rule);

/// A bound that U always exceeds: 0 or minus infinity.
[[nodiscard]] double lowest_underlying(const CheckedTrade& trade);

/// The value of `field` after the date.
[[nodiscard]] inline pde::Affine carried_to(int field) { return {.shares = {{field}}}; }

}  // namespace wicker::pricing
