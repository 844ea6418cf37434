#include "multigrid/grid/stencil.hpp"

#include <algorithm>
#include <cstdlib>

#include <wicker/error.hpp>

namespace wicker::multigrid {
namespace {

/// The step from unknown i to a neighbour or, if that lies beyond an end, to a point of its colour.
int step_within(int i, int offset, int size) {
  if (i + offset >= 0 && i + offset < size) return offset;
  return offset % 2 == 0 || size == 1 ? 0 : -offset;
}

}  // namespace

Stencil::Stencil(std::span<const Axis> axes, bool transposed) : layout_(axes) {
  matrices_.reserve(axes.size());
  int rows = 1;
  int neighbours = 0;
  int far_neighbours = 0;
  for (int k = 0; k < layout_.axes; ++k) {
    matrices_.push_back(derivative_matrix(axes[k], 2));
    if (transposed) matrices_[k] = matrices_[k].transposed();
    couples_one_colour_ = couples_one_colour_ || reach(k) > 1;
    if (k == 0) continue;
    const int listed_reach = k == 1 ? std::max(reach(k) - reach(0), 0) : reach(k);
    const int width = std::min(2 * listed_reach, layout_.sizes[k] - 1);
    first_row_[k] = rows;
    for (int i = 0; i < layout_.sizes[k]; ++i) {
      rows_.resize(++rows);
      rows_.back().first = neighbours;
      neighbours += width;
    }
    if (k > 1) far_neighbours += width;
  }
  if (reach(0) > max_line_reach || far_neighbours > max_far_neighbours) {
    throw InputError("grid", "the stencil has too many points");
  }
  rows_.resize(rows);
  neighbours_.resize(neighbours);
  const LineTable table{reach(0)};
  table_ = Field(table.doubles(layout_.line_length()));
  for (std::ptrdiff_t slot = 0; slot < layout_.line_length(); slot += max_lanes) {
    std::fill_n(&table_[table.pivot(slot)], max_lanes, 1.0);
    std::fill_n(&table_[table.importance(slot)], max_lanes, 1.0);
  }
  for (int k = 0; k < layout_.axes; ++k) set_coefficient(k, axes[k].coefficient);
}

void Stencil::set_term(int axis, double coefficient, const BandMatrix& matrix) {
  tabulated_pivot_ = 0;
  end_of_repeats_ = 0;
  const LineTable table{reach(0)};
  for (int i = 0; i < matrix.size(); ++i) {
    const double diagonal = -coefficient * matrix(i, 0);
    if (axis == 0) {
      for (int offset = -reach(0); offset <= reach(0); ++offset) {
        table_[table.band(offset, layout_.slot(i))] = -coefficient * matrix(i, offset);
      }
      table_[table.pivot(layout_.slot(i))] = std::max(diagonal, 0.0);
      continue;
    }
    OuterRow& row = rows_[first_row_[axis] + i];
    row.diagonal = diagonal;
    row.pivot = std::max(diagonal, 0.0);
    row.last = row.first;
    for (int offset = -reach(axis); offset <= reach(axis); ++offset) {
      if (offset == 0) continue;
      const double weight = -coefficient * matrix(i, offset);
      if (axis == 1 && std::abs(offset) <= reach(0)) {
        const std::ptrdiff_t step = step_within(i, offset, matrix.size()) * layout_.strides[axis];
        row.near[2 * std::abs(offset) - (offset < 0 ? 2 : 1)] = {step, weight, offset & 1};
      } else if (weight != 0) {
        neighbours_[row.last++] = {offset * layout_.strides[axis], weight, offset & 1};
      }
    }
  }
}

void Stencil::tabulate_reciprocals() {
  tabulated_pivot_ = identity;
  for (int k = 1; k < layout_.axes; ++k) tabulated_pivot_ += rows(k)[layout_.sizes[k] / 2].pivot;
  if (tabulated_pivot_ == 0) return;
  const LineTable table{reach(0)};
  for (std::ptrdiff_t slot = 0; slot < layout_.line_length(); ++slot) {
    table_[table.reciprocal(slot)] = 1 / (table_[table.pivot(slot)] + tabulated_pivot_);
  }
  const auto repeats = [&](std::ptrdiff_t slot) {
    const double* entries = &table_[table.start(slot)];
    return std::equal(entries, entries + table.doubles(max_lanes), entries - table.doubles(max_lanes));
  };
  std::ptrdiff_t end = std::ptrdiff_t{2} * max_lanes;
  while (end < layout_.half && repeats(end) && repeats(layout_.half + end)) end += max_lanes;
  end_of_repeats_ = end;
}

void Stencil::set_importance(int axis, std::span<const double> weights) {
  end_of_repeats_ = 0;
  for (int i = 0; i < layout_.sizes[axis]; ++i) {
    (axis == 0 ? table_[LineTable{reach(0)}.importance(layout_.slot(i))]
               : rows_[first_row_[axis] + i].importance) = weights[i];
  }
}

}  // namespace wicker::multigrid
