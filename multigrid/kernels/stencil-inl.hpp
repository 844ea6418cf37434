// The stencil kernels. Highway includes this file once per instruction set.
#if defined(WICKER_STENCIL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_STENCIL_INL
#undef WICKER_STENCIL_INL
#else
#define WICKER_STENCIL_INL
#endif

#include <cmath>

#include "multigrid/kernels/kernels.hpp"
#include "multigrid/kernels/traversal-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::multigrid::HWY_NAMESPACE {

struct Targets {
  const double* field;
  const double* stiffness;
  double* out;
  std::ptrdiff_t origin;  ///< The place in the grid of the first line of the range.
  double omega;
  bool measure;
};

template <Constraint kConstraint>
inline constexpr bool adds_to_diagonal =
    kConstraint == Constraint::penalty || kConstraint == Constraint::pinned;

HWY_INLINE auto is_pin(const Targets& to, std::ptrdiff_t at) {
  return load(to.stiffness + at) == splat(INFINITY);
}

template <Constraint kConstraint>
HWY_INLINE Vec added_diagonal(const Targets& to, std::ptrdiff_t at) {
  if constexpr (kConstraint == Constraint::pinned)
    return hn::IfThenZeroElse(is_pin(to, at), load(to.stiffness + at));
  return load(to.field + at);
}

template <Constraint kConstraint>
struct Relax {
  static constexpr bool one_colour = true;
  Targets to;
  Vec total = splat(0);

  template <class Points>
  HWY_INLINE void operator()(const Points& block) {
    const auto field = [&](int v) HWY_ATTR { return load(to.field + block.at + v * lanes); };
    const auto added = [&](int v) HWY_ATTR { return added_diagonal<kConstraint>(to, block.at + v * lanes); };
    const auto pivot = [&](int v) HWY_ATTR {
      return adds_to_diagonal<kConstraint> ? block.pivot(v) + added(v) : block.pivot(v);
    };
    // A division takes as long as all the rest of a short stencil, though it does not wait for the residual.
    std::array<Vec, Points::size> step;
    if (!adds_to_diagonal<kConstraint> && block.is_tabulated()) {
      for (int v = 0; v < Points::size; ++v) step[v] = splat(to.omega) * block.reciprocal(v);
    } else if (kConstraint == Constraint::pinned) {
      // A stiffness may dwarf the stencil, and is not over-relaxed.
      for (int v = 0; v < Points::size; ++v)
        step[v] = splat(to.omega) / hn::MulAdd(splat(to.omega), added(v), block.pivot(v));
    } else {
      for (int v = 0; v < Points::size; ++v) step[v] = splat(to.omega) / pivot(v);
    }
    std::array<Vec, Points::size> next;
    for (int v = 0; v < Points::size; ++v) {
      Vec residual = block.residual[v];
      if constexpr (adds_to_diagonal<kConstraint>)
        residual = hn::NegMulAdd(added(v), block.value[v], residual);
      next[v] = hn::MulAdd(step[v], residual, block.value[v]);
      if constexpr (kConstraint == Constraint::obstacle) next[v] = hn::Max(next[v], field(v));
      if constexpr (kConstraint == Constraint::pinned)
        next[v] = hn::IfThenElse(is_pin(to, block.at + v * lanes), field(v), hn::Max(next[v], field(v)));
      store(next[v], to.out + block.at + v * lanes);
    }
    if (!to.measure) return;
    for (int v = 0; v < Points::size; ++v) {
      total = hn::MulAdd(block.importance(v) * pivot(v), hn::Abs(next[v] - block.value[v]), total);
    }
  }
};

template <Constraint kConstraint>
struct Residual {
  static constexpr bool one_colour = false;
  Targets to;
  Vec total = splat(0);

  template <class Points>
  HWY_INLINE void operator()(const Points& block) {
    for (int v = 0; v < Points::size; ++v) {
      const std::ptrdiff_t at = block.at + v * lanes;
      Vec residual = block.residual[v];
      if constexpr (adds_to_diagonal<kConstraint>)
        residual = hn::NegMulAdd(added_diagonal<kConstraint>(to, at), block.value[v], residual);
      if constexpr (kConstraint == Constraint::obstacle || kConstraint == Constraint::pinned) {
        residual =
            hn::IfThenElse(block.value[v] > load(to.field + at), residual, hn::Max(residual, splat(0)));
      }
      if constexpr (kConstraint == Constraint::pinned) {
        const Vec stiffness = hn::Max(load(to.stiffness + at), splat(0));
        residual = residual * block.pivot(v) / (block.pivot(v) + stiffness);
      }
      store(residual, to.out + (at - to.origin));
      total = hn::MulAdd(residual, residual, total);
    }
  }
};

/// Runs a visitor, specialised for the equation's constraint, reach and length of line, and returns its
/// total.
template <class Visit, int kReach, int kShort>
HWY_NOINLINE HWY_FLATTEN double run_specialised(const Equation& equation, const HalfSweep& sweep,
                                                LineRange lines) {
  const std::ptrdiff_t origin = lines.first * equation.stencil.layout().line_length();
  Visit visit{{equation.field, equation.stiffness, sweep.out, origin, sweep.omega, sweep.measure}};
  visit_lines<kReach, kShort>(equation, {sweep.same, sweep.other}, sweep.colour, lines, visit);
  return sum_of_lanes(visit.total);
}

/// Only the widest vectors leave a half line too short for a block of its own.
template <class Visit, int kReach>
HWY_INLINE double run_with_reach(const Equation& equation, const HalfSweep& sweep, LineRange lines) {
  if constexpr (lanes == max_lanes) {
    const std::ptrdiff_t half = equation.stencil.layout().half;
    if (half == lanes) return run_specialised<Visit, kReach, 1>(equation, sweep, lines);
    if (half == 2 * lanes) return run_specialised<Visit, kReach, 2>(equation, sweep, lines);
    if (half == 3 * lanes) return run_specialised<Visit, kReach, 3>(equation, sweep, lines);
  }
  return run_specialised<Visit, kReach, 0>(equation, sweep, lines);
}

template <class Visit>
HWY_INLINE double run_constrained(const Equation& equation, const HalfSweep& sweep, LineRange lines) {
  return equation.stencil.reach(0) == 1 ? run_with_reach<Visit, 1>(equation, sweep, lines)
                                        : run_with_reach<Visit, 2>(equation, sweep, lines);
}

template <template <Constraint> class Visit>
HWY_INLINE double run(const Equation& equation, const HalfSweep& sweep, LineRange lines) {
  switch (equation.constraint) {
    case Constraint::obstacle:
      return run_constrained<Visit<Constraint::obstacle>>(equation, sweep, lines);
    case Constraint::pinned:
      return run_constrained<Visit<Constraint::pinned>>(equation, sweep, lines);
    case Constraint::penalty:
      return run_constrained<Visit<Constraint::penalty>>(equation, sweep, lines);
    case Constraint::none:
      break;
  }
  return run_constrained<Visit<Constraint::none>>(equation, sweep, lines);
}

inline double relax(const Equation& equation, const HalfSweep& sweep, LineRange lines) {
  return run<Relax>(equation, sweep, lines);
}

inline void relax_zero(const Equation& equation, const HalfSweep& sweep, LineRange lines) {
  const Stencil& stencil = equation.stencil;
  const std::ptrdiff_t half = stencil.layout().half;
  const LineTable entries{stencil.reach(0)};
  const double* table = stencil.line_table();
  const double* rhs = equation.rhs;
  const double* penalty = equation.constraint == Constraint::penalty ? equation.field : nullptr;
  double* out = sweep.out;
  const Vec omega = splat(sweep.omega);
  Plane plane;
  for_each_plane(stencil.layout(), lines,
                 [&](const MultiIndex& index, std::ptrdiff_t line, int end) HWY_ATTR {
                   gather_plane(stencil, {out, out}, index, plane);
                   for (int j = index[1]; j < end; ++j, ++line) {
                     const std::ptrdiff_t first = ((sweep.colour + plane.parity + j) & 1) * half;
                     const Vec outer_pivot = splat(plane.pivot + stencil.rows(1)[j].pivot);
                     for (std::ptrdiff_t slot = first; slot < first + half; slot += lanes) {
                       const std::ptrdiff_t at = line * 2 * half + slot;
                       Vec pivot = load(table + entries.pivot(slot)) + outer_pivot;
                       if (penalty != nullptr) pivot = pivot + load(penalty + at);
                       store(omega / pivot * load(rhs + at), out + at);
                       store(splat(0), out + at + half - 2 * first);
                     }
                   }
                 });
}

inline double residual(const Equation& equation, const double* u, double* part, LineRange lines) {
  return run<Residual>(equation, {.same = u, .other = u, .out = part}, lines);
}

inline void mark_bound(const Equation& equation, const double* u, double* part, LineRange lines) {
  const Stencil& stencil = equation.stencil;
  const Layout& layout = stencil.layout();
  const std::ptrdiff_t length = layout.line_length();
  const LineTable entries{stencil.reach(0)};
  const double* table = stencil.line_table();
  const double* bound = equation.field;
  MultiIndex index = layout.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
    double pivot = stencil.identity;
    for (int k = 1; k < layout.axes; ++k) pivot += stencil.rows(k)[index[k]].pivot;
    for (std::ptrdiff_t slot = 0, at = line * length; slot < length;
         slot += lanes, at += lanes, part += lanes) {
      const Vec whole = load(table + entries.pivot(slot)) + splat(pivot);
      const Vec stiffness =
          equation.constraint == Constraint::pinned ? load(equation.stiffness + at) : splat(0);
      store(hn::IfThenElse(load(u + at) > load(bound + at), hn::Clamp(stiffness, splat(0), whole), whole),
            part);
    }
  }
}

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
