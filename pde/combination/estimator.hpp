// Estimates the error of a combination as the surpluses of the grids that it lacks.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "pde/combination/surpluses.hpp"

namespace wicker::pde {

/// A grid just beyond the set, and the error that refining to it and further would remove.
struct Candidate {
  GridIndex index;
  PerGroup bias{};
  double noise = 0;  ///< Of the value. Its sign is random, so it adds in quadrature.
};

/// The typical size of the noise that a free boundary leaves in a surplus, as it crosses nodes.
[[nodiscard]] double boundary_noise(const GridOutcome& outcome);
/// The error that a free boundary and the time steps may leave in a value, however little that changed from a
/// coarser grid. `time_constant` is the steps' error times their squared number.
[[nodiscard]] double least_error(const GridOutcome& outcome, double time_constant);

class Estimator {
 public:
  /// `scouted` is the error that remains on the first grid along the kinked ladder.
  Estimator(const Problem& problem, const Ladders& ladders, const Prior& prior, std::size_t groups,
            const PerGroup& scouted, double time_constant);

  /// `size` is that of the grid's surplus, and so of the outputs themselves for the first grid.
  void add(const GridIndex& index, const PerGroup& size, const GridOutcome& outcome);

  [[nodiscard]] std::vector<Candidate> candidates() const;

 private:
  struct Node {
    PerGroup size{};  ///< Of the surplus, but not far below what was predicted.
    /// Per ladder that the grid has climbed: the error that remains along it.
    std::vector<std::pair<std::size_t, PerGroup>> remaining;
    double unresolved = 0;
    double noise = 0;            ///< What a free boundary adds to the surplus as it crosses nodes.
    bool has_long_axis = false;  ///< A smooth one with finite differences.
  };
  struct Link {
    const Node* node;
    std::size_t ladder;
  };
  struct Frontier {
    std::vector<Link> parents;
    double variance_share = 0;
    bool pure = false;
  };

  [[nodiscard]] PerGroup remaining_along(const GridIndex& index, std::size_t ladder, const Node& node) const;
  [[nodiscard]] PerGroup first_climb(const Node& node, std::size_t ladder) const;
  [[nodiscard]] Candidate predict(const GridIndex& index, const Frontier& frontier) const;
  void extend_frontier(const GridIndex& index, const Node& node);
  void learn_from_pure(std::size_t ladder, int rung, const Node& node, double variance_share);
  [[nodiscard]] double variance_share(const GridIndex& index) const;
  [[nodiscard]] double scale(std::size_t group) const;
  [[nodiscard]] bool is_smooth(std::size_t ladder) const {
    return ladders_.all[ladder].kind == Ladder::Kind::smooth;
  }

  const Problem& problem_;
  const Ladders& ladders_;
  const Prior& prior_;
  std::size_t groups_;
  PerGroup scouted_;
  double time_constant_;
  std::map<GridIndex, Node> nodes_;
  std::map<GridIndex, Frontier> frontier_;
  PerGroup outputs_{};  ///< Their sizes on the first grid.
  /// Per ladder, from the grids that climb it alone: the sum of the surpluses, and the error beyond the last.
  std::vector<PerGroup> climbed_;
  std::vector<PerGroup> beyond_;
  /// Sums over the smooth axes' first rungs, which measure the curvature.
  double first_surpluses_ = 0;
  double first_shares_ = 0;
  /// Sums over the grids that opened a further smooth axis, which calibrate the predictions for the rest.
  double measured_ = 0;
  double predicted_ = 0;
};

}  // namespace wicker::pde
