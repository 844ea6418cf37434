#pragma once

#include <optional>
#include <vector>

#include "pde/timeline.hpp"

namespace wicker::pricing {

/// The piece of a split that holds at a value of U.
[[nodiscard]] const std::vector<pde::Affine>& piece_at(const pde::Split& split, double underlying);

/// What a timeline's dates at time 0 come to. U is known today, so they need no grid.
struct Today {
  /// Takes those dates out of a timeline, and moves its weights past them.
  Today(pde::Timeline& timeline, double today_underlying);

  /// What the alternative of the choice pays, undiscounted.
  [[nodiscard]] double alternative() const;

  double underlying;
  double paid_at = 0;
  double cash = 0;
  std::vector<double> tallies;
  /// Still to be made, between its alternative and all that is left of the timeline.
  std::optional<pde::Choice> choice;
};

}  // namespace wicker::pricing
