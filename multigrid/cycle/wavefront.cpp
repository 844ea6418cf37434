// A pass is a list of stages, each of which reads what the one before wrote at most a stencil's reach away.
// So stage k may follow stage k - 1 at that distance, along two axes:
//
//   - along the last axis, in blocks of slabs: this is the wavefront;
//   - along the axis before it, in skewed tiles, which keep the front within the second-level cache.
//
// Each thread takes a run of blocks. Beside a neighbour, each stage stops one reach shorter than the one
// before, and the wedges that this leaves are done afterwards, stage by stage.
#include "multigrid/cycle/wavefront.hpp"

#include <omp.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace wicker::multigrid {
namespace {

constexpr int sweeps_per_front = 4;
/// What the front may occupy of a core's second-level cache.
constexpr std::ptrdiff_t front_bytes = 768 << 10;

/// first, ..., last - 1.
struct Interval {
  int first = 0;
  int last = 0;
};

int divide_up(int a, int b) { return (a + b - 1) / b; }

class Wavefront {
 public:
  Wavefront(Level& level, const Pass& pass, Workspace& workspace)
      : level_(level),
        layout_(level.layout()),
        pass_(pass),
        workspace_(workspace),
        kernels_(*workspace.kernels) {
    list_stages();
    cut_grid();
  }

  double run() {
    const auto sums = std::span(workspace_.sums).first(2 * static_cast<std::size_t>(blocks_));
    std::ranges::fill(sums, 0);
    const int threads = std::min(workspace_.threads, blocks_);
    if (threads == 1) {
      run_share(0, 1);
    } else {
#pragma omp parallel num_threads(threads)
      run_share(omp_get_thread_num(), omp_get_num_threads());
    }
    if (result_ != level_.u.data()) std::swap(level_.u, level_.scratch);
    const double sum = std::accumulate(sums.begin(), sums.end(), 0.0);
    return pass_.measure == Measure::residual ? std::sqrt(sum) : sum;
  }

 private:
  enum class Step { clear, correct, relax, restrict, measure };

  struct Stage {
    Step step = Step::clear;
    HalfSweep sweep{};
  };

  void list_stages() {
    if (pass_.from_zero) stages_[count_++] = {Step::clear};
    if (pass_.correct_from != nullptr) stages_[count_++] = {Step::correct};
    double* spare = level_.scratch.data();
    for (int n = 1; n <= pass_.sweeps; ++n) {
      const double* from = result_;
      if (level_.stencil.couples_one_colour()) std::swap(result_, spare);
      const bool measure = pass_.measure == Measure::change && n == pass_.sweeps;
      for (const HalfSweep& half : level_.half_sweeps(from, result_, measure))
        stages_[count_++] = {Step::relax, half};
    }
    if (pass_.restrict_to != nullptr) stages_[count_++] = {Step::restrict};
    if (pass_.measure == Measure::residual) stages_[count_++] = {Step::measure};
  }

  void cut_grid() {
    const int last_axis = layout_.axes - 1;
    slab_lines_ = layout_.lines / layout_.slabs();
    block_slabs_ =
        static_cast<int>(std::max<std::ptrdiff_t>(1, Workspace::chunk_doubles / layout_.strides[last_axis]));
    blocks_ = divide_up(layout_.slabs(), block_slabs_);
    lag_ = divide_up(level_.stencil.reach(last_axis), block_slabs_);
    if (layout_.axes == 2 || block_slabs_ > 1) return;
    const int fields =
        2 + (level_.stencil.couples_one_colour() ? 1 : 0) + (level_.constraint == Constraint::none ? 0 : 1);
    const std::ptrdiff_t row_bytes = layout_.strides[last_axis - 1] * std::ptrdiff_t{sizeof(double)};
    const std::ptrdiff_t fitting =
        std::max<std::ptrdiff_t>(front_bytes / (row_bytes * fields * (count_ + 1) * lag_), 4);
    if (fitting >= layout_.sizes[last_axis - 1]) return;
    rows_ = layout_.sizes[last_axis - 1];
    skew_ = level_.stencil.reach(last_axis - 1);
    const int span = rows_ + (count_ - 1) * skew_;
    tiles_ = divide_up(span, static_cast<int>(fitting));
    tile_rows_ = divide_up(span, tiles_);
  }

  void run_share(int thread, int threads) {
    const Interval own{static_cast<int>(std::ptrdiff_t{blocks_} * thread / threads),
                       static_cast<int>(std::ptrdiff_t{blocks_} * (thread + 1) / threads)};
    std::array<Interval, most_stages> inner;
    for (int k = 0; k < count_; ++k) {
      const int first = own.first == 0 ? 0 : std::min(own.first + k * lag_, own.last);
      inner[k] = {first, own.last == blocks_ ? blocks_ : std::max(own.last - k * lag_, first)};
    }
    // A thread restricts to the coarse slabs whose lowest fine slab it owns. Their highest may be a
    // neighbour's.
    const int factor = level_.plan.factors[layout_.axes - 1];
    const auto coarse_slab = [&](int block) { return divide_up(block * block_slabs_, factor); };
    const int restrict_stage = count_ - (pass_.measure == Measure::residual ? 2 : 1);
    Interval early;
    if (pass_.restrict_to != nullptr) {
      const auto [first, last] = inner[restrict_stage];
      const int complete = last == blocks_ ? coarse_slab(last) : (last * block_slabs_ + 1) / factor - 1;
      early = {coarse_slab(first), std::max(complete, coarse_slab(first))};
    }

    for (int tile = 0; tile < tiles_; ++tile) {
      for (int front = own.first; front < own.last + count_ * lag_; ++front) {
        for (int k = 0, block = front; k < count_; ++k, block -= lag_) {
          if (block >= inner[k].first && block < inner[k].last) run_stage(k, tile, block, early, thread);
        }
      }
    }
    for (int k = 0; threads > 1 && k < count_; ++k) {
      if (k > 0) {
#pragma omp barrier
      }
      if (stages_[k].step != Step::restrict) {
        run_blocks(k, {own.first, inner[k].first}, {}, thread);
        run_blocks(k, {inner[k].last, own.last}, {}, thread);
        continue;
      }
      for (const Interval late :
           {Interval{coarse_slab(own.first), early.first}, {early.last, coarse_slab(own.last)}}) {
        if (late.first >= late.last) continue;
        const int end = std::min(divide_up(factor * (late.last + 1) - 1, block_slabs_), blocks_);
        run_blocks(k, {factor * late.first / block_slabs_, end}, late, thread);
      }
    }
  }

  /// In the front's order, so that sums round as they would there.
  void run_blocks(int k, Interval blocks, Interval coarse_slabs, int thread) {
    for (int tile = 0; tile < tiles_; ++tile) {
      for (int block = blocks.first; block < blocks.last; ++block)
        run_stage(k, tile, block, coarse_slabs, thread);
    }
  }

  [[nodiscard]] LineRange lines_of(int k, int tile, int block) const {
    const std::ptrdiff_t start = slab_lines_ * block * block_slabs_;
    if (tiles_ == 1) return {start, std::min(start + slab_lines_ * block_slabs_, layout_.lines)};
    const auto edge = [&](int n) {
      return start + slab_lines_ / rows_ * std::clamp(n * tile_rows_ - k * skew_, 0, rows_);
    };
    return {edge(tile), edge(tile + 1)};
  }

  void run_stage(int k, int tile, int block, Interval coarse_slabs, int thread) {
    const LineRange lines = lines_of(k, tile, block);
    const std::ptrdiff_t length = layout_.line_length();
    double* sums = &workspace_.sums[2 * static_cast<std::size_t>(block)];
    switch (const Stage& stage = stages_[k]; stage.step) {
      case Step::clear:
        std::fill(level_.u.data() + lines.first * length, level_.u.data() + lines.last * length, 0.0);
        break;
      case Step::correct:
        kernels_.add_prolonged(workspace_.transfer(level_, *pass_.correct_from, thread),
                               pass_.correct_from->u.data(), level_.bound(), level_.u.data(), lines);
        break;
      case Step::relax: {
        const double change = kernels_.relax(equation_, stage.sweep, lines);
        if (stage.sweep.measure) sums[stage.sweep.colour] += change;
        break;
      }
      case Step::restrict:
        for_chunks(lines, [&](LineRange chunk) { restrict_chunk(chunk, coarse_slabs, thread); });
        break;
      case Step::measure:
        for_chunks(lines, [&](LineRange chunk) {
          *sums += kernels_.residual(equation_, result_, workspace_.chunk(thread), chunk);
        });
        break;
    }
  }

  template <class Work>
  void for_chunks(LineRange lines, Work work) const {
    std::ptrdiff_t size = std::max<std::ptrdiff_t>(1, Workspace::chunk_doubles / layout_.line_length());
    if (size > layout_.sizes[1]) size -= size % layout_.sizes[1];
    for (; lines.first < lines.last; lines.first += size)
      work({lines.first, std::min(lines.first + size, lines.last)});
  }

  void restrict_chunk(LineRange lines, Interval coarse_slabs, int thread) {
    Level& coarse = *pass_.restrict_to;
    const auto restrict_to = [&](Field& field, const double* part, double scale) {
      kernels_.restrict_lines(workspace_.transfer(level_, coarse, thread), part,
                              {field.data(), scale, coarse_slabs.first, coarse_slabs.last}, lines);
    };
    double* chunk = workspace_.chunk(thread);
    kernels_.residual(equation_, result_, chunk, lines);
    restrict_to(coarse.rhs, chunk, 1);
    if (level_.constraint == Constraint::penalty) {
      restrict_to(coarse.field, level_.field.data() + lines.first * layout_.line_length(), 1);
    } else if (level_.constraint != Constraint::none) {
      kernels_.mark_bound(equation_, result_, chunk, lines);
      restrict_to(coarse.field, chunk, bound_penalty);
    }
  }

  static constexpr int most_stages = 2 * sweeps_per_front + 4;

  Level& level_;
  const Layout& layout_;
  const Pass& pass_;
  Workspace& workspace_;
  const Kernels& kernels_;
  Equation equation_ = level_.equation();
  double* result_ = level_.u.data();  ///< Where the last sweep leaves u.
  std::array<Stage, most_stages> stages_{};
  int count_ = 0;

  std::ptrdiff_t slab_lines_ = 0;
  int block_slabs_ = 1;
  int blocks_ = 1;
  int lag_ = 1;   ///< Blocks from one stage to the next.
  int rows_ = 1;  ///< Along the axis that is cut into tiles.
  int tiles_ = 1;
  int tile_rows_ = 1;
  int skew_ = 0;  ///< Rows from one stage to the next.
};

}  // namespace

double run_wavefront(Level& level, const Pass& pass, Workspace& workspace) {
  Pass rest = pass;
  while (rest.sweeps > sweeps_per_front) {
    Wavefront(level, {rest.from_zero, rest.correct_from, sweeps_per_front}, workspace).run();
    rest = {
        .sweeps = rest.sweeps - sweeps_per_front, .restrict_to = rest.restrict_to, .measure = rest.measure};
  }
  return Wavefront(level, rest, workspace).run();
}

}  // namespace wicker::multigrid
