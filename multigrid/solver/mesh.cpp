#include "multigrid/solver/mesh.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "multigrid/cycle/parallel.hpp"
#include "multigrid/solver/checks.hpp"
#include "multigrid/variants/general_transfer.hpp"

namespace wicker::multigrid {

Mesh::Mesh(const std::vector<Dimension>& dimensions, int order, std::vector<int> user_axes)
    : user_axes_(std::move(user_axes)) {
  if (user_axes_.empty()) {
    user_axes_.resize(dimensions.size());
    std::iota(user_axes_.begin(), user_axes_.end(), 0);
  }
  for (const int user_axis : user_axes_) {
    const Dimension& dimension = dimensions[user_axis];
    Axis& axis = axes_.emplace_back(uniform_axis(dimension.cells, order, dimension.length));
    axis.nodes.back() = dimension.length;
    axis.coefficient = dimension.coefficient;
    axis.mirrored = {dimension.lower == Boundary::neumann, dimension.upper == Boundary::neumann};
  }
  layout_ = Layout(axes_);
  for (int k = 0; k < layout_.axes; ++k) {
    user_strides_[k] = 1;
    for (int j = 0; j < layout_.axes; ++j) {
      if (user_axes_[j] < user_axes_[k]) user_strides_[k] *= layout_.sizes[j];
    }
  }
}

void Mesh::locate(const MultiIndex& index, std::span<double> point) const {
  for (int k = 0; k < layout_.axes; ++k) point[user_axes_[k]] = axes_[k].positions()[index[k]];
}

template <class Visit>
void Mesh::for_each_line(int threads, Visit visit) const {
  const auto visit_range = [&](LineRange lines, int /*thread*/) {
    MultiIndex index = layout_.line_index(lines.first);
    for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout_.next_line(index)) {
      visit(index, line * layout_.line_length(),
            std::inner_product(index.begin(), index.end(), user_strides_.begin(), std::ptrdiff_t{0}));
    }
  };
  // A user's function may throw, which it could not inside a parallel region.
  if (threads == 1) return visit_range({0, layout_.lines}, 0);
  for_lines(layout_, threads, visit_range);
}

void Mesh::load(const GridFunction& function, const std::string& name, double lowest, Field& field,
                int threads) const {
  const int size = layout_.sizes[0];
  if (const auto* constant = std::get_if<double>(&function)) {
    const double value = checked_value(*constant, name, lowest);
    for_each_line(threads, [&](const MultiIndex&, std::ptrdiff_t start, std::ptrdiff_t) {
      std::fill_n(&field[start], (size + 1) / 2, value);
      std::fill_n(&field[start + layout_.half], size / 2, value);
    });
  } else if (const auto* values = std::get_if<std::vector<double>>(&function)) {
    if (std::ssize(*values) != layout_.unknowns()) {
      throw InputError(name,
                       fmt::format("has {} values for {} unknowns", values->size(), layout_.unknowns()));
    }
    for_each_line(1, [&](const MultiIndex&, std::ptrdiff_t start, std::ptrdiff_t first) {
      for (int i = 0; i < size; ++i) {
        field[start + layout_.slot(i)] = checked_value((*values)[first + i * user_strides_[0]], name, lowest);
      }
    });
  } else {
    const auto& evaluate = std::get<std::function<double(Point)>>(function);
    if (!evaluate) throw InputError(name, "is an empty function");
    std::vector<double> point(axes_.size());
    const std::span<const double> positions = axes_[0].positions();
    for_each_line(1, [&](const MultiIndex& index, std::ptrdiff_t start, std::ptrdiff_t) {
      locate(index, point);
      for (int i = 0; i < size; ++i) {
        point[user_axes_[0]] = positions[i];
        field[start + layout_.slot(i)] = checked_value(evaluate(point), name, lowest);
      }
    });
  }
}

std::vector<double> Mesh::unload(const Field& field, int threads) const {
  std::vector<double> values;
  values.reserve(layout_.unknowns());
  prepare_pages(values.data(), values.capacity() * sizeof(double));
  values.resize(layout_.unknowns());
  for_each_line(threads, [&](const MultiIndex&, std::ptrdiff_t start, std::ptrdiff_t first) {
    const std::ptrdiff_t size = layout_.sizes[0];
    const std::ptrdiff_t stride = user_strides_[0];
    const double* even = field.data() + start;
    const double* odd = even + layout_.half;
    double* out = values.data() + first;
    for (std::ptrdiff_t i = 0; i < size / 2; ++i) {
      out[2 * i * stride] = even[i];
      out[(2 * i + 1) * stride] = odd[i];
    }
    if (size % 2 == 1) out[(size - 1) * stride] = even[size / 2];
  });
  return values;
}

// Sums axis by axis, so that round-off grows with the cells of an axis and not with those of the grid.
double Mesh::mean(const Field& field, double (*transform)(double)) const {
  std::vector<std::vector<double>> weights(axes_.size());
  std::ranges::transform(axes_, weights.begin(), mean_weights);
  std::array<double, max_axes + 1> sums{};
  for_each_unknown(layout_, [&](const MultiIndex& index, std::ptrdiff_t at) {
    sums[0] = transform != nullptr ? transform(field[at]) : field[at];
    for (int k = 0; k < layout_.axes; ++k) {
      sums[k + 1] += weights[k][index[k]] * std::exchange(sums[k], 0);
      if (index[k] + 1 < layout_.sizes[k]) break;
    }
  });
  return sums[layout_.axes];
}

void Mesh::add_constant(double constant, Field& field) const {
  for_each_unknown(layout_, [&](const MultiIndex&, std::ptrdiff_t at) { field[at] += constant; });
}

std::vector<int> fastest_axis_order(const std::vector<Dimension>& dimensions) {
  std::vector<int> order(dimensions.size());
  std::iota(order.begin(), order.end(), 0);
  const auto cells = [&](int k) { return dimensions[k].cells; };
  const auto longest = std::ranges::max_element(order, {}, cells);
  std::rotate(order.begin(), longest, longest + 1);
  std::sort(order.begin() + 1, order.end(),
            [&](int a, int b) { return std::pair(cells(a), a) < std::pair(cells(b), b); });
  return order;
}

}  // namespace wicker::multigrid
