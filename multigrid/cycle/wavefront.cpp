// A pass is a list of stages, each of which reads what the one before wrote at most a stencil's reach away.
// So each may follow the one before at that distance, tile by tile.
//
// Each thread takes a run of blocks. Beside a neighbour, each stage stops one reach shorter than the one
// before, and the wedges that this leaves are done afterwards, stage by stage.
#include "multigrid/cycle/wavefront.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "multigrid/cycle/tiling.hpp"
#include "multigrid/threads/team.hpp"

namespace wicker::multigrid {
namespace {

constexpr int sweeps_per_front = 4;
constexpr int most_stages = 2 * sweeps_per_front + 3;
/// The fields of a smaller grid stay in the cache without being asked for.
constexpr std::ptrdiff_t prefetch_threshold = 100'000;

/// With less to do, a thread spends longer at the barriers than it saves.
constexpr std::ptrdiff_t doubles_per_thread = 20'000;

/// first, ..., last - 1.
struct Interval {
  int first = 0;
  int last = 0;
};

int fields_in_use(const Level& level) {
  return 2 + (level.stencil.couples_one_colour() ? 1 : 0) + (level.constraint == Constraint::none ? 0 : 1);
}

class Wavefront {
 public:
  Wavefront(Level& level, const Pass& pass, Workspace& workspace)
      : level_(level),
        layout_(level.layout()),
        pass_(pass),
        workspace_(workspace),
        kernels_(*workspace.kernels),
        count_(list_stages()),
        tiling_(level.stencil, count_, fields_in_use(level)) {
    if (fetches()) share_out_fetches();
  }

  double run() {
    const auto sums = std::span(workspace_.sums).first(2 * static_cast<std::size_t>(tiling_.blocks()));
    std::ranges::fill(sums, 0);
    const int threads = static_cast<int>(std::clamp<std::ptrdiff_t>(
        layout_.doubles() / doubles_per_thread, 1, std::min(workspace_.threads, tiling_.blocks())));
    run_team(threads, [this](const Member& member) { run_share(member); });
    if (result_ != level_.u.data()) std::swap(level_.u, level_.scratch);
    const double sum = std::accumulate(sums.begin(), sums.end(), 0.0);
    return pass_.measure == Measure::residual ? std::sqrt(sum) : sum;
  }

 private:
  enum class Step { clear, correct, relax_zero, relax, residual };

  /// A field, and how many lines ahead of a stage the front's next step will first touch it.
  struct Fetch {
    const double* values = nullptr;
    std::ptrdiff_t distance = 0;
  };

  struct Stage {
    Step step = Step::clear;
    HalfSweep sweep{};
    std::array<Fetch, 2> fetches{};
  };

  /// What becomes of the residual on some blocks.
  struct Uses {
    Interval coarse_slabs{};  ///< It is restricted to these.
    bool measure = false;
  };

  /// Returns their number.
  int list_stages() {
    int count = 0;
    const bool shortcut = relaxes_zero(level_, pass_);
    if (pass_.from_zero && !shortcut) stages_[count++] = {Step::clear};
    if (pass_.correct_from != nullptr) stages_[count++] = {Step::correct};
    double* spare = level_.scratch.data();
    for (int n = 1; n <= pass_.sweeps; ++n) {
      const double* from = result_;
      if (level_.stencil.couples_one_colour()) std::swap(result_, spare);
      const bool measure = pass_.measure == Measure::change && n == pass_.sweeps;
      for (const HalfSweep& half : level_.half_sweeps(from, result_, measure))
        stages_[count++] = {Step::relax, half};
    }
    if (shortcut) stages_[0].step = Step::relax_zero;
    if (pass_.restrict_to != nullptr || pass_.measure == Measure::residual)
      stages_[count++] = {Step::residual};
    return count;
  }

  [[nodiscard]] bool fetches() const { return layout_.doubles() >= prefetch_threshold; }

  /// The first stages would wait for memory and the rest leave it idle, so all that apply the stencil fetch.
  void share_out_fetches() {
    const int first = (pass_.from_zero ? 1 : 0) + (pass_.correct_from != nullptr ? 1 : 0);
    const int helpers = count_ - first;
    int given = 0;
    const auto give = [&](const Field& field, int first_user, int lead) {
      if (given == 2 * helpers) return;
      const int k = count_ - 1 - given % helpers;
      stages_[k].fetches[given++ / helpers] = {field.data(), tiling_.distance(k - first_user, lead + 1)};
    };
    give(level_.u, 0, first == 0 ? tiling_.lag() : 0);
    give(level_.rhs, stages_[0].step == Step::relax_zero ? 0 : first, 0);
    if (level_.constraint != Constraint::none) give(level_.field, 0, 0);
    if (pass_.sweeps > 0 && level_.stencil.couples_one_colour()) give(level_.scratch, first, 0);
  }

  void run_share(const Member& member) {
    const int thread = member.thread;
    const int threads = member.threads;
    const int blocks = tiling_.blocks();
    const int lag = tiling_.lag();
    const Interval own{static_cast<int>(std::ptrdiff_t{blocks} * thread / threads),
                       static_cast<int>(std::ptrdiff_t{blocks} * (thread + 1) / threads)};
    std::array<Interval, most_stages> inner;
    for (int k = 0; k < count_; ++k) {
      const int first = own.first == 0 ? 0 : std::min(own.first + k * lag, own.last);
      inner[k] = {first, own.last == blocks ? blocks : std::max(own.last - k * lag, first)};
    }
    const bool measure = pass_.measure == Measure::residual;
    const Interval early = pass_.restrict_to != nullptr ? coarse_slabs_within(inner[count_ - 1]) : Interval{};
    for (int tile = 0; tile < tiling_.tiles(); ++tile) {
      for (int front = own.first; front < own.last + count_ * lag; ++front) {
        for (int k = 0, block = front; k < count_; ++k, block -= lag) {
          if (block >= inner[k].first && block < inner[k].last)
            run_stage(k, tile, block, {early, measure}, thread);
        }
      }
    }
    for (int k = 0; threads > 1 && k < count_; ++k) {
      if (k > 0) member.wait_for_team();
      if (stages_[k].step != Step::residual || measure) {
        run_blocks(k, {own.first, inner[k].first}, {.measure = measure}, thread);
        run_blocks(k, {inner[k].last, own.last}, {.measure = measure}, thread);
      }
      if (stages_[k].step == Step::residual && pass_.restrict_to != nullptr) {
        restrict_late(k, {first_coarse_slab(own.first), early.first}, thread);
        restrict_late(k, {early.last, first_coarse_slab(own.last)}, thread);
      }
    }
  }

  // Coarse slab J lies over the fine slabs f J, ..., f J + 2 f - 2. It belongs to the thread that owns the
  // first of them, which computes the residual on all of them, even if its neighbour does so too.
  [[nodiscard]] int slab_factor() const { return level_.plan.factors[layout_.axes - 1]; }

  [[nodiscard]] int first_coarse_slab(int block) const {
    return divide_up(block * tiling_.block_slabs(), slab_factor());
  }

  [[nodiscard]] Interval coarse_slabs_within(Interval blocks) const {
    const int first = first_coarse_slab(blocks.first);
    if (blocks.last == tiling_.blocks()) return {first, first_coarse_slab(blocks.last)};
    return {first, std::max(first, (blocks.last * tiling_.block_slabs() + 1) / slab_factor() - 1)};
  }

  void restrict_late(int k, Interval coarse_slabs, int thread) {
    if (coarse_slabs.first >= coarse_slabs.last) return;
    const int first = slab_factor() * coarse_slabs.first / tiling_.block_slabs();
    const int last = divide_up(slab_factor() * (coarse_slabs.last + 1) - 1, tiling_.block_slabs());
    run_blocks(k, {first, std::min(last, tiling_.blocks())}, {coarse_slabs}, thread);
  }

  /// In the front's order, so that sums round as they would there.
  void run_blocks(int k, Interval blocks, Uses uses, int thread) {
    for (int tile = 0; tile < tiling_.tiles(); ++tile) {
      for (int block = blocks.first; block < blocks.last; ++block) run_stage(k, tile, block, uses, thread);
    }
  }

  void run_stage(int k, int tile, int block, Uses uses, int thread) {
    double* sums = &workspace_.sums[2 * static_cast<std::size_t>(block)];
    const Stage& stage = stages_[k];
    const LineRange lines = tiling_.lines(k, tile, block);
    const std::ptrdiff_t length = layout_.line_length();
    Equation equation = level_.equation();
    equation.prefetch = fetches();
    for (int n = 0; n < 2; ++n) {
      const auto [values, distance] = stage.fetches[n];
      if (values != nullptr && lines.last + distance <= layout_.lines)
        equation.upcoming[n] = values + distance * length;
    }
    switch (stage.step) {
      case Step::clear:
        std::fill(level_.u.data() + lines.first * length, level_.u.data() + lines.last * length, 0.0);
        break;
      case Step::correct:
        kernels_.add_prolonged(workspace_.transfer(level_, *pass_.correct_from, thread),
                               pass_.correct_from->u.data(), level_.bound(), level_.u.data(), lines);
        break;
      case Step::relax_zero:
        kernels_.relax_zero(equation, stage.sweep, lines);
        break;
      case Step::relax: {
        const double change = kernels_.relax(equation, stage.sweep, lines);
        if (stage.sweep.measure) sums[stage.sweep.colour] += change;
        break;
      }
      case Step::residual:
        for_chunks(lines, [&](LineRange chunk) {
          const double squares = kernels_.residual(equation, result_, workspace_.chunk(thread), chunk);
          if (uses.measure) *sums += squares;
          if (uses.coarse_slabs.first < uses.coarse_slabs.last)
            restrict_chunk(equation, chunk, uses.coarse_slabs, thread);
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

  /// The thread's chunk holds the residual.
  void restrict_chunk(const Equation& equation, LineRange lines, Interval coarse_slabs, int thread) {
    Level& coarse = *pass_.restrict_to;
    const auto restrict_to = [&](Field& field, const double* part, double scale) {
      kernels_.restrict_lines(workspace_.transfer(level_, coarse, thread), part,
                              {field.data(), scale, coarse_slabs.first, coarse_slabs.last}, lines);
    };
    double* chunk = workspace_.chunk(thread);
    restrict_to(coarse.rhs, chunk, 1);
    if (level_.constraint == Constraint::penalty) {
      restrict_to(coarse.field, level_.field.data() + lines.first * layout_.line_length(), 1);
    } else if (level_.constraint != Constraint::none) {
      kernels_.mark_bound(equation, result_, chunk, lines);
      restrict_to(coarse.field, chunk, bound_penalty);
    }
  }

  Level& level_;
  const Layout& layout_;
  const Pass& pass_;
  Workspace& workspace_;
  const Kernels& kernels_;
  double* result_ = level_.u.data();  ///< Where the last sweep leaves u.
  std::array<Stage, most_stages> stages_{};
  int count_;
  Tiling tiling_;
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
