// The stencil kernels. Highway includes this file once per instruction set.
#if defined(WICKER_STENCIL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_STENCIL_INL
#undef WICKER_STENCIL_INL
#else
#define WICKER_STENCIL_INL
#endif

#include <algorithm>
#include <array>

#include "multigrid/kernels/kernels.hpp"
#include "multigrid/kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::multigrid::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

/// What the axes after the second add to every line of a plane.
struct Plane {
  struct Term {
    const double* values;
    double weight;
  };
  std::array<Term, max_far_neighbours> terms;
  int count;
  int parity;
  double diagonal;
  double pivot;
  double importance;
};

/// The values of the colour at hand, and of the other one.
using Sources = std::array<const double*, 2>;

HWY_INLINE void gather_plane(const Stencil& stencil, const Sources& sources, const MultiIndex& index,
                             Plane& plane) {
  plane.count = plane.parity = 0;
  plane.diagonal = plane.pivot = stencil.identity;
  plane.importance = 1;
  for (int k = 2; k < stencil.layout().axes; ++k) {
    const OuterRow& row = stencil.rows(k)[index[k]];
    plane.parity += index[k];
    plane.diagonal += row.diagonal;
    plane.pivot += row.pivot;
    plane.importance *= row.importance;
    for (int n = row.first; n < row.last; ++n) {
      const Neighbour& neighbour = stencil.neighbours()[n];
      plane.terms[plane.count++] = {sources[neighbour.other_colour] + neighbour.offset, neighbour.weight};
    }
  }
}

/// One vector of points, as the stencil sees it.
struct Points {
  std::ptrdiff_t at;    ///< In the grid.
  std::ptrdiff_t slot;  ///< In the line.
  Vec value;
  Vec residual;
  Vec pivot;
  const double* reciprocals;  ///< Of the line's pivots, if they are at hand.
  double importance;          ///< Of the line.
};

/// Everything that is fixed along half a line.
struct HalfLine {
  const Plane& plane;
  const Neighbour* near_first;
  const Neighbour* near_last;
  std::ptrdiff_t start;   ///< Of the line in the grid.
  std::ptrdiff_t before;  ///< From a point to its lower neighbour along the line; the upper one follows that.
  double diagonal;
  double pivot;
  const double* reciprocals;
  double importance;
};

/// The tables of axis 0 and the grid functions, held in locals so that stores cannot alias them.
struct Operands {
  Sources sources;
  const double* rhs;
  const double* bands;  ///< The main diagonal.
  std::ptrdiff_t line_length;
};

/// Applies the stencil to kVectors vectors at once, so that the loops over neighbours cost little per point.
template <int kReach, int kVectors, class Visit>
HWY_INLINE void visit_block(const Operands& in, const HalfLine& line, std::ptrdiff_t slot, Visit& visit) {
  const std::ptrdiff_t at = line.start + slot;
  std::array<Vec, kVectors> residual;
  for (int v = 0; v < kVectors; ++v) residual[v] = load(in.rhs + at + v * lanes);
  const auto subtract = [&](const double* values, double weight) HWY_ATTR {
    for (int v = 0; v < kVectors; ++v) {
      residual[v] = hn::NegMulAdd(splat(weight), load(values + at + v * lanes), residual[v]);
    }
  };
  for (int n = 0; n < line.plane.count; ++n) subtract(line.plane.terms[n].values, line.plane.terms[n].weight);
  for (const Neighbour* n = line.near_first; n != line.near_last; ++n) {
    subtract(in.sources[n->other_colour] + n->offset, n->weight);
  }
  for (int v = 0; v < kVectors; ++v) {
    const double* same = in.sources[0] + at + v * lanes;
    const double* other = in.sources[1] + at + v * lanes + line.before;
    const double* bands = in.bands + slot + v * lanes;
    const auto band = [&](int offset) HWY_ATTR { return load(bands + offset * in.line_length); };
    const Vec value = load(same);
    Vec sum = (band(0) + splat(line.diagonal)) * value;
    if constexpr (kReach == 2) {
      sum = hn::MulAdd(band(-2), load(same - 1), hn::MulAdd(band(2), load(same + 1), sum));
    }
    sum = hn::MulAdd(band(-1), load(other), hn::MulAdd(band(1), load(other + 1), sum));
    visit(Points{at + v * lanes, slot + v * lanes, value, residual[v] - sum,
                 band(kReach + 1) + splat(line.pivot), line.reciprocals, line.importance});
  }
}

inline constexpr int both_colours = -1;

/// The one loop behind every stencil kernel: calls visit(Points) for the points of a colour on some lines.
template <int kReach, class Visit>
HWY_INLINE void visit_lines(const Equation& equation, const Sources& sources, int colour, LineRange lines,
                            Visit& visit) {
  const Stencil& stencil = equation.stencil;
  const Layout& layout = stencil.layout();
  const std::ptrdiff_t half = layout.half;
  const Operands in{sources, equation.rhs, stencil.band(0), 2 * half};
  const OuterRow* rows = stencil.rows(1);
  const Neighbour* neighbours = stencil.neighbours();
  MultiIndex index = lines.first == 0 ? MultiIndex{} : layout.line_index(lines.first);
  Plane plane;
  for (std::ptrdiff_t next = lines.first; next < lines.last;) {
    gather_plane(stencil, sources, index, plane);
    const std::ptrdiff_t end = std::min<std::ptrdiff_t>(layout.sizes[1], index[1] + lines.last - next);
    for (std::ptrdiff_t j = index[1]; j < end; ++j, ++next) {
      const OuterRow& row = rows[j];
      const std::ptrdiff_t first_half = colour == both_colours ? 0 : (colour + plane.parity + j) & 1;
      const std::ptrdiff_t last_half = colour == both_colours ? 1 : first_half;
      for (std::ptrdiff_t odd = first_half; odd <= last_half; ++odd) {
        const HalfLine line{plane,
                            neighbours + row.first,
                            neighbours + row.last,
                            next * 2 * half,
                            odd != 0 ? -half : half - 1,
                            plane.diagonal + row.diagonal,
                            plane.pivot + row.pivot,
                            stencil.reciprocals(plane.pivot + row.pivot),
                            plane.importance * row.importance};
        std::ptrdiff_t slot = odd * half;
        const std::ptrdiff_t stop = slot + half;
        for (; slot + 4 * lanes <= stop; slot += 4 * lanes) visit_block<kReach, 4>(in, line, slot, visit);
        if (slot + 2 * lanes <= stop) {
          visit_block<kReach, 2>(in, line, slot, visit);
          slot += 2 * lanes;
        }
        if (slot < stop) visit_block<kReach, 1>(in, line, slot, visit);
      }
    }
    index[1] = layout.sizes[1] - 1;
    layout.next_line(index);
  }
}

/// Runs a visitor, specialised for the equation's constraint and reach, and returns its total.
template <template <Constraint> class Visit, Constraint kConstraint, int kReach, class Arguments>
HWY_NOINLINE HWY_FLATTEN double run_specialised(const Equation& equation, const HalfSweep& sweep,
                                                LineRange lines, const Arguments& arguments) {
  Visit<kConstraint> visit{arguments};
  visit_lines<kReach>(equation, {sweep.same, sweep.other}, sweep.colour, lines, visit);
  return sum_of_lanes(visit.total);
}

struct Targets {
  const double* field;
  const double* importance;  ///< Null when nothing is measured.
  double* out;
  std::ptrdiff_t origin;  ///< The place in the grid of out[0].
  double omega;
};

template <template <Constraint> class Visit, Constraint kConstraint>
HWY_INLINE double run_constrained(const Equation& equation, const HalfSweep& sweep, LineRange lines) {
  const std::ptrdiff_t origin = lines.first * equation.stencil.layout().line_length();
  const Targets targets{equation.field, sweep.measure ? equation.stencil.importance() : nullptr, sweep.out,
                        origin, sweep.omega};
  return equation.stencil.reach(0) == 1
             ? run_specialised<Visit, kConstraint, 1>(equation, sweep, lines, targets)
             : run_specialised<Visit, kConstraint, 2>(equation, sweep, lines, targets);
}

template <template <Constraint> class Visit>
HWY_INLINE double run(const Equation& equation, const HalfSweep& sweep, LineRange lines) {
  switch (equation.constraint) {
    case Constraint::obstacle:
      return run_constrained<Visit, Constraint::obstacle>(equation, sweep, lines);
    case Constraint::pinned:
      return run_constrained<Visit, Constraint::pinned>(equation, sweep, lines);
    case Constraint::penalty:
      return run_constrained<Visit, Constraint::penalty>(equation, sweep, lines);
    case Constraint::none:
      break;
  }
  return run_constrained<Visit, Constraint::none>(equation, sweep, lines);
}

template <Constraint kConstraint>
struct Relax {
  Targets to;
  Vec total = splat(0);

  HWY_INLINE void operator()(Points p) {
    if constexpr (kConstraint == Constraint::penalty) {
      p.residual = hn::NegMulAdd(load(to.field + p.at), p.value, p.residual);
      p.pivot = p.pivot + load(to.field + p.at);
    }
    // A division takes as long as all the rest of a short stencil, though it does not wait for the residual.
    const bool divide = kConstraint == Constraint::penalty || p.reciprocals == nullptr;
    const Vec step = divide ? splat(to.omega) / p.pivot : splat(to.omega) * load(p.reciprocals + p.slot);
    Vec next = hn::MulAdd(step, p.residual, p.value);
    if constexpr (kConstraint == Constraint::obstacle) next = hn::Max(next, load(to.field + p.at));
    if constexpr (kConstraint == Constraint::pinned) {
      next = hn::IfThenZeroElse(load(to.field + p.at) == splat(0), next);
    }
    store(next, to.out + p.at);
    if (to.importance != nullptr) {
      const Vec weight = load(to.importance + p.slot) * splat(p.importance) * p.pivot;
      total = hn::MulAdd(weight, hn::Abs(next - p.value), total);
    }
  }
};

template <Constraint kConstraint>
struct Residual {
  Targets to;
  Vec total = splat(0);

  HWY_INLINE void operator()(const Points& p) {
    Vec residual = p.residual;
    if constexpr (kConstraint == Constraint::penalty) {
      residual = hn::NegMulAdd(load(to.field + p.at), p.value, residual);
    } else if constexpr (kConstraint == Constraint::obstacle) {
      residual = hn::IfThenElse(p.value > load(to.field + p.at), residual, hn::Max(residual, splat(0)));
    } else if constexpr (kConstraint == Constraint::pinned) {
      residual = hn::IfThenElseZero(p.value > load(to.field + p.at), residual);
    }
    store(residual, to.out + (p.at - to.origin));
    total = hn::MulAdd(residual, residual, total);
  }
};

inline double relax(const Equation& equation, const HalfSweep& sweep, LineRange lines) {
  return run<Relax>(equation, sweep, lines);
}

inline double residual(const Equation& equation, const double* u, double* part, LineRange lines) {
  return run<Residual>(equation, {.colour = both_colours, .same = u, .other = u, .out = part}, lines);
}

inline void mark_bound(const Equation& equation, const double* u, double* part, LineRange lines) {
  const Stencil& stencil = equation.stencil;
  const Layout& layout = stencil.layout();
  const std::ptrdiff_t length = layout.line_length();
  const double* pivots = stencil.pivots();
  const double* bound = equation.field;
  MultiIndex index = layout.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
    double pivot = stencil.identity;
    for (int k = 1; k < layout.axes; ++k) pivot += stencil.rows(k)[index[k]].pivot;
    for (std::ptrdiff_t slot = 0, at = line * length; slot < length;
         slot += lanes, at += lanes, part += lanes) {
      store(hn::IfThenZeroElse(load(u + at) > load(bound + at), load(pivots + slot) + splat(pivot)), part);
    }
  }
}

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
