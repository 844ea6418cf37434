#pragma once

#include <vector>

#include "pde/timeline.hpp"
#include "pricing/simulation/rows.hpp"

namespace wicker::pricing::simulation {

/// Sums over paths.
struct Totals {
  double value = 0;
  std::vector<double> tallies{};

  Totals& operator+=(const Totals& more);
};

/// Reads a timeline forwards: it moves each path's weights between the fields, and adds up what they are
/// paid.
class Ledger {
 public:
  explicit Ledger(const pde::Timeline& timeline);

  /// Begins another block of paths. The totals go on.
  void restart();
  void apply(const pde::Split& split, const Row& underlying, double discount);
  /// What does not survive at one level of the wall gets what is held there.
  void hit(const pde::Wall& wall, bool at_lower, const Row& survival, double discount);

  [[nodiscard]] const Totals& totals() const { return totals_; }

 private:
  /// Settles `taken_`, whose sums these are, into `weights`.
  void settle(const pde::Affine& rule, BandSums sums, double discount, Rows& weights);

  const pde::Timeline& timeline_;
  Rows weights_;
  Rows later_weights_;
  Row taken_{};
  Totals totals_;
};

}  // namespace wicker::pricing::simulation
