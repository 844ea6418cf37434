// Estimates the error of a combination as the surpluses of the grids that it lacks.
#pragma once

#include <map>
#include <vector>

#include "pde/combination/combination.hpp"
#include "pde/combination/directions.hpp"

namespace wicker::pde {

/// A grid just beyond the set, and the error that refining to it and further would remove.
struct Candidate {
  GridIndex index;
  PerGroup bias{};
  double noise = 0;  ///< Of the value. Its sign is random, so it adds in quadrature.
};

using Tails = std::array<Tail, max_groups>;

[[nodiscard]] PerGroup errors_of(const Tails& tails);

/// What is known before the combination starts.
struct Foresight {
  Tails scouted{};  ///< Of the first grid, along the kinked direction.
  /// Where the steps follow the cells: their error, times their number to its order.
  double time_constant = 0;
  /// The least error on the kinked axes, given their cells and the value.
  std::function<double(int cells, double value)> aliasing{};
  /// Per direction and level: the error that the last date by itself has there. Missing entries are 0.
  std::vector<std::vector<double>> previews{};

  /// A tail along the kinked axes, with what noise, aliasing and the steps may leave in a value however
  /// little that changed from a coarser grid.
  [[nodiscard]] double error_of(int cells, const GridOutcome& outcome, double tail) const;
  [[nodiscard]] double preview(std::size_t direction, std::size_t level) const;
};

[[nodiscard]] double safety_of(std::size_t group);

class Estimator {
 public:
  /// The directions and the prior must outlive it.
  Estimator(const Directions& directions, const Prior& prior, std::size_t groups, Foresight foresight);

  /// `size` is that of the grid's surplus, and so of the outputs themselves for the first grid. `of_value` is
  /// the value's surplus with its sign.
  void add(const GridIndex& index, const PerGroup& size, double of_value, const GridTask& task,
           const GridOutcome& outcome);

  /// Call after each batch of grids.
  [[nodiscard]] std::vector<Candidate> candidates();

 private:
  struct Node {
    PerGroup size{};  ///< Of the surplus, but not far below its prior.
    /// Per direction in which the grid has left the first level: the error that remains along it.
    std::vector<std::pair<std::size_t, Tails>> remaining;
    double noise = 0;
    int kinked_cells = 0;
    bool has_differenced_axis = false;
  };
  /// How the surpluses of some grids across several smooth axes compared with their predictions.
  struct Record {
    double predicted = 0;
    double sum = 0;
    double squares = 0;
    double count = 0;

    /// The factor that the predictions for the rest deserve.
    [[nodiscard]] double calibration() const;
  };
  struct Link {
    const Node* node;
    std::size_t direction;
  };
  struct Frontier {
    std::vector<Link> parents;
    double variance_share = 0;
  };

  [[nodiscard]] double fall(const GridIndex& index, std::size_t direction, double size) const;
  [[nodiscard]] Tails beyond(const Node& node, std::size_t direction) const;
  [[nodiscard]] Candidate predict(const GridIndex& index, const Frontier& frontier) const;
  void extend_frontier(const GridIndex& index, const Node& node);
  [[nodiscard]] bool is_across_smooth_axes(const GridIndex& index) const;
  [[nodiscard]] bool is_across_space_and_time(const GridIndex& index) const;
  /// Whether a grid has been solved that goes further in one of the directions, after the first, of this one.
  [[nodiscard]] bool is_overtaken(const GridIndex& index) const;
  [[nodiscard]] double variance_share(const GridIndex& index) const;
  [[nodiscard]] double scale(std::size_t group) const;

  const Directions& directions_;
  const Prior& prior_;
  std::size_t groups_;
  Foresight foresight_;
  std::map<GridIndex, Node> nodes_;
  std::map<GridIndex, Frontier> frontier_;
  PerGroup outputs_{};  ///< Their sizes on the first grid.
  /// Per direction, from the grids that leave the first one along it alone: the sum of their surpluses, and
  /// the error beyond the last.
  std::vector<PerGroup> measured_;
  std::vector<PerGroup> unmeasured_;
  /// Sums over the smooth axes' first surpluses, which measure the curvature.
  double first_surpluses_ = 0;
  double first_shares_ = 0;
  Record batch_;
  std::array<double, 2> calibrations_{1, 1};  ///< From the last two records that were full.
};

}  // namespace wicker::pde
