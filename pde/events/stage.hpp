#pragma once

#include <optional>
#include <vector>

#include "multigrid/cycle/parallel.hpp"
#include "pde/events/kernels.hpp"
#include "pde/grid.hpp"
#include "pde/observable.hpp"

namespace wicker::pde {

using multigrid::Field;

/// One grid function per field of the timeline. One without memory is 0 everywhere.
using Fields = std::vector<Field>;

[[nodiscard]] inline bool is_zero(const Field& field) { return field.size() == 0; }

/// Where events act: a grid, U on it, the threads, and grid functions that are used again and again.
class Stage {
 public:
  Stage(const Problem& posed, const Grid& on, Observable& shown, int thread_count);

  /// Places the nodes for a period and a time in it, and shows U there.
  void look(const Period& period, Moment moment, std::optional<double> paid_at = {}, double displacement = 0);
  /// Per axis of the grid: x = scale x node. It lasts until the next call of this or of look.
  [[nodiscard]] std::span<const double> scales(const Period& period, double time);

  /// A grid function with any values, but zeros in its padding.
  [[nodiscard]] Field take();
  void give_back(Field field);
  /// 1 at the nodes, and 0 in the padding.
  [[nodiscard]] const Field& ones();

  [[nodiscard]] Field read(const Reading& reading);
  void read(const Reading& reading, Field& out) const;
  /// sum += weight x a x b, where a null `b` is 1.
  void add(Field& sum, double weight, const Field& a, const Field* b = nullptr);
  /// a x= b.
  void multiply(Field& a, const Field& b) const;
  /// 1 - a.
  void complement(Field& a);
  [[nodiscard]] double dot(const Field& a, const Field& b) const;
  /// Where the smoothed ramp of a gap and its derivatives go. Any may be null.
  struct Ramps {
    Field* value = nullptr;
    Field* step = nullptr;
    Field* density = nullptr;
    double sum_weight = 0;  ///< As in Smoothing.
    bool scales_step = false;
    bool is_jump = false;
    bool has_ridges = false;
  };
  void smooth(const Field& gap, double squared_width, const Ramps& out);

  /// Calls work(doubles) on spans that cover the grid.
  template <class Work>
  void for_doubles(Work work) const {
    multigrid::for_lines(grid.layout, threads,
                         [&](multigrid::LineRange lines, int) { work(doubles_of(lines)); });
  }

  const Problem& problem;
  const Grid& grid;
  Observable& observable;
  const EventKernels& kernels = event_kernels();
  const int threads;

 private:
  [[nodiscard]] Doubles doubles_of(multigrid::LineRange lines) const {
    return {lines.first * grid.layout.line_length(), lines.last * grid.layout.line_length()};
  }

  std::vector<double> scales_;
  std::vector<Field> spare_;
  Field ones_;
};

/// Where the adjoint march leaves what it finds.
struct Findings {
  Sensitivity* sensitivity = nullptr;  ///< Null if only the tallies are wanted.
  std::vector<double> tallies{};
  double iteration_error = 0;  ///< The share of the mass that the multigrid may have misplaced.

  void count(const Affine& branch, double mass) {
    for (const int tally : branch.tallies) tallies[tally] += mass;
  }
};

/// A grid function as the adjoint march needs it. Single precision halves the memory.
using Snapshot = std::vector<float>;

[[nodiscard]] Snapshot snapshot_of(const Field& field);
[[nodiscard]] Field restore(Stage& stage, const Snapshot& snapshot);

}  // namespace wicker::pde
