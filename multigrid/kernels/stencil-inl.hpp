// The stencil kernels. Highway includes this file once per instruction set.
#if defined(WICKER_STENCIL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_STENCIL_INL
#undef WICKER_STENCIL_INL
#else
#define WICKER_STENCIL_INL
#endif

#include "multigrid/kernels/kernels.hpp"
#include "multigrid/kernels/traversal-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::multigrid::HWY_NAMESPACE {

struct Targets {
  const double* field;
  double* out;
  std::ptrdiff_t origin;  ///< The place in the grid of the first line of the range.
  double omega;
  bool measure;
};

template <Constraint kConstraint>
struct Relax {
  static constexpr bool one_colour = true;
  Targets to;
  Vec total = splat(0);

  template <class Points>
  HWY_INLINE void operator()(const Points& block) {
    const auto field = [&](int v) HWY_ATTR { return load(to.field + block.at + v * lanes); };
    const auto pivot = [&](int v) HWY_ATTR {
      return kConstraint == Constraint::penalty ? block.pivot(v) + field(v) : block.pivot(v);
    };
    // A division takes as long as all the rest of a short stencil, though it does not wait for the residual.
    std::array<Vec, Points::size> step;
    if (kConstraint != Constraint::penalty && block.line.tabulated) {
      for (int v = 0; v < Points::size; ++v) step[v] = splat(to.omega) * block.reciprocal(v);
    } else {
      for (int v = 0; v < Points::size; ++v) step[v] = splat(to.omega) / pivot(v);
    }
    std::array<Vec, Points::size> next;
    for (int v = 0; v < Points::size; ++v) {
      Vec residual = block.residual[v];
      if constexpr (kConstraint == Constraint::penalty)
        residual = hn::NegMulAdd(field(v), block.value[v], residual);
      next[v] = hn::MulAdd(step[v], residual, block.value[v]);
      if constexpr (kConstraint == Constraint::obstacle) next[v] = hn::Max(next[v], field(v));
      if constexpr (kConstraint == Constraint::pinned)
        next[v] = hn::IfThenZeroElse(field(v) == splat(0), next[v]);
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
      if constexpr (kConstraint == Constraint::penalty) {
        residual = hn::NegMulAdd(load(to.field + at), block.value[v], residual);
      } else if constexpr (kConstraint == Constraint::obstacle) {
        residual =
            hn::IfThenElse(block.value[v] > load(to.field + at), residual, hn::Max(residual, splat(0)));
      } else if constexpr (kConstraint == Constraint::pinned) {
        residual = hn::IfThenElseZero(block.value[v] > load(to.field + at), residual);
      }
      store(residual, to.out + (at - to.origin));
      total = hn::MulAdd(residual, residual, total);
    }
  }
};

/// Runs a visitor, specialised for the equation's constraint and reach, and returns its total.
template <class Visit, int kReach>
HWY_NOINLINE HWY_FLATTEN double run_specialised(const Equation& equation, const HalfSweep& sweep,
                                                LineRange lines) {
  const std::ptrdiff_t origin = lines.first * equation.stencil.layout().line_length();
  Visit visit{{equation.field, sweep.out, origin, sweep.omega, sweep.measure}};
  visit_lines<kReach>(equation, {sweep.same, sweep.other}, sweep.colour, lines, visit);
  return sum_of_lanes(visit.total);
}

template <class Visit>
HWY_INLINE double run_constrained(const Equation& equation, const HalfSweep& sweep, LineRange lines) {
  return equation.stencil.reach(0) == 1 ? run_specialised<Visit, 1>(equation, sweep, lines)
                                        : run_specialised<Visit, 2>(equation, sweep, lines);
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
      store(hn::IfThenZeroElse(load(u + at) > load(bound + at),
                               load(table + entries.pivot(slot)) + splat(pivot)),
            part);
    }
  }
}

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
