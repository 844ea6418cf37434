#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "pde/combination/combination.hpp"
#include "pricing/greeks/chain_rule.hpp"

namespace wicker::pricing {

[[nodiscard]] bool& flag_of(GreekSet& set, Greek greek);
[[nodiscard]] bool contains(GreekSet set, Greek greek);

/// The numbers that each grid reports, which the combination sums and controls: the value of the model's
/// problem; each Greek that is wanted, as a group of its own in the user's units; and with those, where
/// today's exercise is in question, the distance to the exercise boundary.
class Outputs {
 public:
  struct Group {
    Greek greek;
    std::string_view name;
    std::size_t first;
    std::size_t size;
    double accuracy;  ///< A share of its largest entry, at the default tolerance.
    double floor;     ///< An entry smaller than this needs no more accuracy than one of this size.
  };

  /// `model` must outlive it.
  Outputs(const Model& model, const GreekSet& wanted);

  [[nodiscard]] const GreekSet& wanted() const { return wanted_; }
  [[nodiscard]] const ChainRule& chain_rule() const { return chain_rule_; }
  /// Those of the Greeks. They are the combination's groups from 1 on.
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  /// Whether the last group is the distance to the exercise boundary, and its place among the values.
  [[nodiscard]] bool has_boundary_distance() const { return has_boundary_distance_; }
  [[nodiscard]] std::size_t distance_index() const { return groups_.back().first + groups_.back().size; }
  [[nodiscard]] std::vector<std::size_t> group_ends() const;
  /// The diagonal of the correlation Greek follows the groups. It is no output, and so has no target.
  [[nodiscard]] std::size_t size() const;
  /// The absolute errors allowed, given the values, which may be none.
  [[nodiscard]] pde::PerGroup targets(std::span<const double> values, double tolerance) const;
  /// Whether the values say that today's choice takes its alternative.
  [[nodiscard]] bool ends_today(std::span<const double> values) const;

  /// Writes some of the Greeks among the values.
  void pack(const Sensitivities& sums, const GreekSet& which, std::span<double> values) const;
  /// The diagonal of the correlation Greek still holds 2 C_ii dV/dC_ii.
  [[nodiscard]] Greeks unpack(std::span<const double> values) const;

 private:
  const Model& model_;
  GreekSet wanted_;
  ChainRule chain_rule_;
  std::vector<Group> groups_;
  bool has_boundary_distance_;
};

}  // namespace wicker::pricing
