#include "pde/march/cross_terms.hpp"

#include <algorithm>

namespace wicker::pde {

using multigrid::Field;

CrossTerms::CrossTerms(const Grid& grid, bool transposed)
    : layout_(grid.layout), terms_(layout_.doubles()), inner_(layout_.doubles()) {
  for (const multigrid::Axis& axis : grid.axes) {
    const multigrid::BandMatrix matrix = multigrid::derivative_matrix(axis, 1);
    derivatives_.push_back(transposed ? matrix.transposed() : matrix);
  }
}

void CrossTerms::renew(std::span<const double> covariance, const Field& v, Field& rhs) {
  remove(rhs);
  for (int k = 0; k + 1 < layout_.axes; ++k) {
    inner_.fill(0);
    for (int l = k + 1; l < layout_.axes; ++l) add_derivative(l, covariance[k * layout_.axes + l], v, inner_);
    add_derivative(k, 1, inner_, terms_);
  }
  for (std::ptrdiff_t i = 0; i < rhs.size(); ++i) rhs[i] += terms_[i];
}

void CrossTerms::remove(Field& rhs) {
  for (std::ptrdiff_t i = 0; i < rhs.size(); ++i) rhs[i] -= terms_[i];
  terms_.fill(0);
}

void CrossTerms::add_derivative(int axis, double scale, const Field& in, Field& out) const {
  const multigrid::BandMatrix& matrix = derivatives_[axis];
  const std::ptrdiff_t length = layout_.line_length();
  const auto for_row = [&](int row, auto add) {
    const int last = std::min(matrix.reach(), matrix.size() - 1 - row);
    for (int offset = std::max(-matrix.reach(), -row); offset <= last; ++offset)
      add(offset, scale * matrix(row, offset));
  };
  multigrid::MultiIndex index{};
  for (std::ptrdiff_t line = 0; line < layout_.lines; ++line, layout_.next_line(index)) {
    const double* from = in.data() + line * length;
    double* to = out.data() + line * length;
    if (axis == 0) {
      for (int i = 0; i < matrix.size(); ++i) {
        for_row(i, [&](int offset, double weight) {
          to[layout_.slot(i)] += weight * from[layout_.slot(i + offset)];
        });
      }
      continue;
    }
    for_row(index[axis], [&](int offset, double weight) {
      const double* neighbour = from + offset * layout_.strides[axis];
      for (std::ptrdiff_t i = 0; i < length; ++i) to[i] += weight * neighbour[i];
    });
  }
}

}  // namespace wicker::pde
