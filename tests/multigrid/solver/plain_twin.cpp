#include "tests/multigrid/solver/plain_twin.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace wicker::multigrid::plain {
namespace {

bool is_pin(const Equation& equation, int at) {
  return equation.constraint == Constraint::pinned && std::isinf(equation.stiffness[at]);
}

double finite_stiffness(const Equation& equation, int at) {
  return equation.constraint != Constraint::pinned || is_pin(equation, at) ? 0 : equation.stiffness[at];
}

struct Row {
  double residual = 0;
  double pivot = 0;
  double importance = 1;
  int colour = 0;
};

template <class Visit>
void for_each_row(const Equation& equation, const Values& u, Visit visit) {
  std::vector<BandMatrix> matrices;
  for (const Axis& axis : equation.axes) {
    const BandMatrix matrix = derivative_matrix(axis, 2);
    matrices.push_back(equation.transposed ? matrix.transposed() : matrix);
  }
  for (int at = 0; at < std::ssize(u); ++at) {
    const double diagonal =
        equation.identity +
        (equation.constraint == Constraint::penalty ? equation.field[at] : finite_stiffness(equation, at));
    Row row{equation.rhs[at] - diagonal * u[at], diagonal};
    int stride = 1;
    for (std::size_t k = 0; k < matrices.size(); stride *= matrices[k++].size()) {
      const BandMatrix& matrix = matrices[k];
      const int i = at / stride % matrix.size();
      for (int j = std::max(i - matrix.reach(), 0); j <= std::min(i + matrix.reach(), matrix.size() - 1);
           ++j) {
        row.residual += equation.axes[k].coefficient * matrix(i, j - i) * u[at + (j - i) * stride];
      }
      row.pivot += std::max(-equation.axes[k].coefficient * matrix(i, 0), 0.0);
      row.importance *= equation.importance[k][i];
      row.colour ^= i & 1;
    }
    visit(at, row);
  }
}

bool is_bound(const Equation& equation, const Values& u, std::size_t at) {
  return (equation.constraint == Constraint::obstacle || equation.constraint == Constraint::pinned) &&
         u[at] <= equation.field[at];
}

/// Calls visit(fine, coarse, weight) for the entries of linear interpolation along one axis.
template <class Visit>
void for_each_hat_entry(int inner, int fine_size, int factor, int outer, Visit visit) {
  const int coarse_size = (fine_size + 1) / factor - 1;
  for (int at = 0; at < inner * coarse_size * outer; ++at) {
    const int centre = factor * (at / inner % coarse_size + 1) - 1;
    for (int offset = 1 - factor; offset < factor; ++offset) {
      visit(at % inner + inner * (centre + offset + fine_size * (at / inner / coarse_size)), at,
            1 - std::abs(offset) / static_cast<double>(factor));
    }
  }
}

}  // namespace

double relax(const Equation& equation, int colour, double omega, Values& u) {
  const Values old = u;
  double change = 0;
  for_each_row(equation, old, [&](int at, const Row& row) {
    if (row.colour != colour) return;
    u[at] += omega * row.residual / (row.pivot + (omega - 1) * finite_stiffness(equation, at));
    if (is_bound(equation, u, at) || is_pin(equation, at)) u[at] = equation.field[at];
    change += row.importance * row.pivot * std::abs(u[at] - old[at]);
  });
  return change;
}

Values residual(const Equation& equation, const Values& u) {
  Values result(u.size());
  for_each_row(equation, u, [&](int at, const Row& row) {
    const bool lifts_off = !is_pin(equation, at) && row.residual > 0;
    result[at] = is_bound(equation, u, at) && !lifts_off
                     ? 0
                     : row.residual * (1 - finite_stiffness(equation, at) / row.pivot);
  });
  return result;
}

Values bound_pivots(const Equation& equation, const Values& u) {
  Values result(u.size());
  for_each_row(equation, u, [&](int at, const Row& row) {
    const double stiffness = finite_stiffness(equation, at);
    const double pivot = row.pivot - stiffness;
    result[at] = is_bound(equation, u, at) ? pivot : std::min(stiffness, pivot);
  });
  return result;
}

Values restricted(const Layout& fine, const MultiIndex& factors, Values values, double scale) {
  int inner = 1;
  for (int k = 0; k < fine.axes; ++k) {
    const int outer = static_cast<int>(values.size()) / inner / fine.sizes[k];
    const int size = (fine.sizes[k] + 1) / factors[k] - 1;
    Values coarse(static_cast<std::size_t>(inner) * size * outer);
    for_each_hat_entry(inner, fine.sizes[k], factors[k], outer, [&](int from, int to, double weight) {
      coarse[to] += weight / factors[k] * values[from];
    });
    values = coarse;
    inner *= size;
  }
  for (double& value : values) value *= scale;
  return values;
}

void correct(const Equation& equation, const MultiIndex& factors, Values coarse, Values& u) {
  int inner = 1;
  for (std::size_t k = 0; k < equation.axes.size(); ++k) {
    const int size = equation.axes[k].unknowns();
    const int outer = static_cast<int>(coarse.size()) / inner / ((size + 1) / factors[k] - 1);
    Values fine(static_cast<std::size_t>(inner) * size * outer);
    for_each_hat_entry(inner, size, factors[k], outer,
                       [&](int to, int from, double weight) { fine[to] += weight * coarse[from]; });
    coarse = fine;
    inner *= size;
  }
  for (std::size_t at = 0; at < u.size(); ++at) u[at] += is_bound(equation, u, at) ? 0 : coarse[at];
}

Values random_values(std::ptrdiff_t count, std::mt19937& random) {
  Values values(count);
  for (double& value : values) value = std::uniform_real_distribution(-1.0, 1.0)(random);
  return values;
}

Values randomise(Equation& equation, std::mt19937& random) {
  const std::ptrdiff_t count = Layout(equation.axes).unknowns();
  Values u = random_values(count, random);
  equation.rhs = random_values(count, random);
  equation.field = random_values(count, random);
  if (equation.constraint == Constraint::pinned) equation.stiffness = random_values(count, random);
  for (std::ptrdiff_t at = 0; at < count; ++at) {
    double& field = equation.field[at];
    if (equation.constraint == Constraint::penalty) field = 50 * std::max(field, 0.0);
    if (equation.constraint == Constraint::obstacle) u[at] = std::max(u[at], field);
    if (equation.constraint == Constraint::pinned) {
      double& stiffness = equation.stiffness[at];
      stiffness = stiffness > 0.3 ? std::numeric_limits<double>::infinity() : 50 * std::max(stiffness, 0.0);
      u[at] = std::isinf(stiffness) ? field : std::max(u[at], field);
    }
  }
  equation.importance.clear();
  for (const Axis& axis : equation.axes) {
    for (double& weight : equation.importance.emplace_back(random_values(axis.unknowns(), random)))
      weight += 1;
  }
  return u;
}

Field packed(const Layout& layout, const Values& values) {
  Field field(layout.doubles());
  std::size_t next = 0;
  for_each_unknown(layout, [&](const MultiIndex&, std::ptrdiff_t at) { field[at] = values[next++]; });
  return field;
}

Values unpacked(const Layout& layout, const Field& field) {
  Values values;
  for_each_unknown(layout, [&](const MultiIndex&, std::ptrdiff_t at) { values.push_back(field[at]); });
  return values;
}

Level level_of(const Equation& equation, const MultiIndex& factors, const Values& u) {
  Level level({equation.axes, factors}, equation.transposed, true);
  level.stencil.identity = equation.identity;
  for (int k = 0; k < level.layout().axes; ++k) level.stencil.set_importance(k, equation.importance[k]);
  level.stencil.tabulate_reciprocals();
  level.constraint = equation.constraint;
  level.u = packed(level.layout(), u);
  level.rhs = packed(level.layout(), equation.rhs);
  level.field = packed(level.layout(), equation.field);
  if (!equation.stiffness.empty()) level.stiffness = packed(level.layout(), equation.stiffness);
  level.scratch = Field(level.u.size());
  level.scratch.fill(7);  // No kernel may count on what a scratch field holds.
  return level;
}

Level coarser_level(const Level& fine) {
  std::vector<Axis> axes = fine.plan.axes;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    if (fine.plan.factors[k] > 1) axes[k] = axes[k].coarsened(fine.plan.factors[k], 2);
  }
  Level coarse({axes}, false, true);
  coarse.rhs.fill(7);
  coarse.field.fill(7);
  return coarse;
}

double largest_difference(std::span<const double> a, std::span<const double> b) {
  double largest = a.size() == b.size() ? 0 : INFINITY;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    largest = std::isnan(a[i] - b[i]) ? INFINITY : std::max(largest, std::abs(a[i] - b[i]));
  }
  return largest;
}

double mismatch(const Layout& layout, const Field& actual, const Values& expected) {
  const Field wanted = packed(layout, expected);
  const auto size = static_cast<std::size_t>(wanted.size());
  return largest_difference({actual.data(), size}, {wanted.data(), size}) /
         std::max(largest_difference(expected, Values(expected.size())), 1.0);
}

Axis stretched_axis(int cells, int order, Ends ends) {
  Axis axis = uniform_axis(cells, order, 2);
  for (double& node : axis.nodes) node = std::sinh(1.5 * (node - 1)) / std::sinh(1.5);
  axis.coefficient = 0.5;
  axis.ends = ends;
  return axis;
}

}  // namespace wicker::multigrid::plain
