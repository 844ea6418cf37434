// Estimates the error of a combination as the surpluses of the grids that it lacks.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "pde/combination/surpluses.hpp"

namespace wicker::pde {

/// The outputs of a march fall into groups that share a target. The value alone is group 0.
inline constexpr std::size_t max_groups = 8;
using PerGroup = std::array<double, max_groups>;

/// What is known of the surpluses before any is measured.
struct Prior {
  /// Roughly half the value's second derivative along the kinked axes. Mixed surpluses are near the product
  /// of the pure ones, with each factor after the first divided by this.
  double curvature = 0;
  /// The variance of g that a grid with these cells resolves and none below it does, relative to the variance
  /// along axis 0. Times the curvature, it is about that grid's surplus.
  std::function<double(std::span<const int> cells)> variance_share{};
};

/// A grid just beyond the set, and the error that refining to it and further would remove.
struct Candidate {
  GridIndex index;
  PerGroup bias{};
  double noise = 0;  ///< Of the value. Its sign is random, so it adds in quadrature.
};

class Estimator {
 public:
  Estimator(const Problem& problem, const Ladders& ladders, const Prior& prior, std::size_t groups);

  /// Takes the change from the last scout to the first grid, before that grid is added.
  void add_scout(const PerGroup& change);
  /// `size` is that of the grid's surplus, and so of the outputs themselves for the first grid.
  void add(const GridIndex& index, const PerGroup& size, double unresolved);

  [[nodiscard]] std::vector<Candidate> candidates() const;

 private:
  struct Node {
    PerGroup size{};  ///< Of the surplus, but not far below what was predicted.
    /// Per ladder that the grid has climbed: the error that remains along it.
    std::vector<std::pair<std::size_t, PerGroup>> remaining;
    double unresolved = 0;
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
  std::map<GridIndex, Node> nodes_;
  std::map<GridIndex, Frontier> frontier_;
  PerGroup outputs_{};  ///< Their sizes on the first grid.
  PerGroup scouted_{};  ///< The error that remains on the first grid along the kinked ladder.
  /// Per ladder, from the grids that climb it alone: the sum of the surpluses, and the error beyond the last.
  std::vector<PerGroup> climbed_;
  std::vector<PerGroup> beyond_;
  std::vector<double> noise_;  ///< Of a free boundary, per kinked rung.
  /// Sums over the smooth axes' first rungs, which measure the curvature.
  double first_surpluses_ = 0;
  double first_shares_ = 0;
  /// Sums over the grids that opened a further smooth axis, which calibrate the predictions for the rest.
  double measured_ = 0;
  double predicted_ = 0;
};

}  // namespace wicker::pde
