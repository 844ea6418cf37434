// What happens to a few value fields u_0, u_1, ... as time passes. Every rule reads one observable U(x, t).
// Read backwards, a rule gives the values before it from those after it. Read forwards, it is its own
// transpose: it says where a weight on a field goes, and what it is paid on the way.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <variant>
#include <vector>

namespace wicker::pde {

struct Share {
  int field = 0;
  double weight = 1;

  bool operator==(const Share&) const = default;
};

/// unit x (cash + slope x U) + the sum of weight x u_field, where the unit is that of the date or the moment.
struct Affine {
  double cash = 0;
  double slope = 0;
  std::vector<Share> shares{};
  std::vector<int> tallies{};  ///< Counters of the probability that takes this branch.

  bool operator==(const Affine&) const = default;
};

struct Level {
  double value = 0;
  bool ties_go_up = true;  ///< Whether U = value counts as above it.
};

/// All fields at once become functions of the later fields that are affine between levels of U. Everything
/// linear on one date is a single Split, because smoothed jumps at one level do not compose.
struct Split {
  std::vector<Level> levels{};  ///< Increasing.
  /// pieces[p][f] is field f where U has passed p levels.
  std::vector<std::vector<Affine>> pieces{};
};

/// A field becomes the larger, or the smaller, of itself and an alternative that has no shares.
struct Choice {
  int field = 0;
  Affine alternative{};
  bool takes_larger = true;
};

using Event = std::variant<Split, Choice>;

/// A time, and one side of a jump that U may make there.
struct Moment {
  double time = 0;
  bool before_jump = false;

  bool operator==(const Moment&) const = default;
};

struct Date {
  Moment moment{};
  double paid_at = 0;           ///< The time whose unit its cash is in.
  std::vector<Event> events{};  ///< In the order in which they happen.
};

/// A Choice of the larger at every time from `start` to the end.
struct Obstacle {
  double start = 0;
  int field = 0;
  Affine alternative{};
};

/// From `start` to the end, some fields are held to given values wherever U has reached a level.
struct Wall {
  struct Hold {
    int field = 0;
    Affine below{};  ///< At the lower level. Its shares are of fields that are not held, and it has no slope.
    Affine above{};
  };

  double start = 0;
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  /// If positive, the wall stands for dates this far apart, and moves outwards by 0.5826 standard deviations
  /// of U over that time (Broadie, Glasserman and Kou).
  double spacing = 0;
  std::vector<Hold> holds{};

  /// Null if the field is not held.
  [[nodiscard]] const Hold* hold_of(int field) const {
    const auto found = std::ranges::find(holds, field, &Hold::field);
    return found == holds.end() ? nullptr : &*found;
  }
};

/// After the last date every field is 0.
struct Timeline {
  std::vector<double> weights{};  ///< Per field: the value is the sum of weight x u_field at time 0.
  std::vector<Date> dates{};      ///< In the order in which they happen.
  std::optional<Obstacle> obstacle{};
  std::optional<Wall> wall{};
  int tallies = 0;
};

}  // namespace wicker::pde
