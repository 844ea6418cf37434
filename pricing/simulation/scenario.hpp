#pragma once

#include <vector>

#include "pricing/simulation/paths/crossing.hpp"
#include "pricing/simulation/paths/ledger.hpp"
#include "pricing/simulation/paths/mesh.hpp"
#include "pricing/simulation/random/bridge.hpp"

namespace wicker::pricing::simulation {

/// What all the scenarios of a trade share, so that they see the same random numbers.
struct Setting {
  const CheckedTrade& trade;
  const pde::Timeline& timeline;
  Mesh mesh;
  Loadings loadings;
};

/// The trade's market, or that of a Greek's bump.
struct Market {
  CheckedTrade trade;
  double start =
      0;  ///< The time at which the assets are at their spots. It is before the mesh's first event.
};

/// A timeline in a market, made ready to be walked. Immutable, and so safe to share between threads.
class Scenario {
 public:
  /// `setting` must outlive it.
  Scenario(const Setting& setting, const Market& market);

  /// Sums over `count` blocks, from `first` on.
  [[nodiscard]] Totals walk(Block first, std::uint32_t count) const;

 private:
  class Walker;

  /// A stop, and what the contract does there.
  struct Station {
    Stop stop;
    double hit_discount = 0;  ///< For what the wall pays on the way here.
    const pde::Date* date = nullptr;
    double date_discount = 0;
    bool is_averaged = false;
  };

  void plan_stations(const Market& market);

  const Setting& setting_;
  Loadings loadings_;
  Bridge bridge_;
  std::vector<WallSide> sides_;
  /// U today, free of round-off. A note that lives on has made its observation, which no bump changes.
  double today_;
  std::vector<Station> stations_;
};

/// The cost of one path, in units of roughly a nanosecond. It does not depend on the machine.
[[nodiscard]] double work_per_path(const Setting& setting);

/// Roughly what a scenario holds. The threads add little to it.
[[nodiscard]] double scenario_bytes(const Setting& setting);

}  // namespace wicker::pricing::simulation
