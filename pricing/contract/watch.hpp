#pragma once

#include <optional>
#include <vector>

#include "pricing/contract/contract.hpp"
#include "pricing/contract/splits.hpp"

namespace wicker::pricing {

/// When and where a barrier can still be hit: on dates, behind a wall, or both. A
/// trade with no barrier, or one that is already hit, has neither.
class Watch {
 public:
  Watch(const CheckedTrade& trade, const ContractOptions& options);

  [[nodiscard]] const std::vector<double>& dates() const { return dates_; }
  /// It has no holds yet.
  [[nodiscard]] const std::optional<pde::Wall>& wall() const { return wall_; }
  /// Empty unless `time` is one of the dates.
  [[nodiscard]] std::vector<pde::Level> levels_at(double time) const;
  [[nodiscard]] bool is_hit(double time, Band band) const;

 private:
  [[nodiscard]] bool has_date(double time) const;

  std::optional<double> lower_;
  std::optional<double> upper_;
  std::vector<double> dates_;
  std::optional<pde::Wall> wall_;
};

}  // namespace wicker::pricing
