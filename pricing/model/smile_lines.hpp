// An asset's Lamperti table, read along a line of a grid on which y = start + slope x positions.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "multigrid/kernels/dispatch.hpp"
#include "pricing/market/smile.hpp"

namespace wicker::pricing {

struct SmileLine {
  const LampertiTable& table;
  double start = 0;
  double slope = 0;
  const double* positions = nullptr;
  const double* ones = nullptr;  ///< 1 at the nodes, and 0 in the padding.
  std::ptrdiff_t length = 0;
};

/// out = exp(k_at(y)).
void smile_factors(const SmileLine& line, double* out,
                   multigrid::InstructionSet set = multigrid::best_instruction_set());
/// out = beta_at(y).
void smile_drifts(const SmileLine& line, double* out,
                  multigrid::InstructionSet set = multigrid::best_instruction_set());

/// The tables that the grids of a trade have asked for. Grids with the same steps ask for the same ones.
class LampertiTables {
 public:
  /// Threads share this call.
  [[nodiscard]] std::shared_ptr<const LampertiTable> at(const Asset& asset, double years);

 private:
  std::mutex mutex_;
  std::map<std::pair<std::shared_ptr<const Smile>, double>, std::shared_ptr<const LampertiTable>> known_;
};

}  // namespace wicker::pricing
