#pragma once

#include <string>
#include <vector>

#include <wicker/multigrid.hpp>

#include "multigrid/grid/field.hpp"
#include "multigrid/grid/layout.hpp"

namespace wicker::multigrid {

/// The grid of a problem, with its axes in the order in which they are stored. It moves values between the
/// user's order and a Field.
class Mesh {
 public:
  /// Stored axis k is the user's axis user_axes[k]; none means the user's order.
  explicit Mesh(const std::vector<Dimension>& dimensions, int order, std::vector<int> user_axes = {});

  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const std::vector<int>& user_axes() const { return user_axes_; }
  /// The coordinates of an unknown, in the user's order.
  void locate(const MultiIndex& index, std::span<double> point) const;

  /// Throws for a wrong size, and for NaN or a value outside [lowest, largest_magnitude].
  void load(const GridFunction& function, const std::string& name, double lowest, Field& field,
            int threads = 1) const;
  [[nodiscard]] std::vector<double> unload(const Field& field, int threads = 1) const;

  /// Calls visit(index, offset) for the unknowns whose index along `axis` is `position`.
  template <class Visit>
  void for_each_in_slice(int axis, int position, Visit visit) const {
    MultiIndex index{};
    index[axis] = position;
    for (int k = 0; k < layout_.axes;) {
      visit(index, layout_.offset(index));
      for (k = 0; k < layout_.axes && (k == axis || ++index[k] == layout_.sizes[k]); ++k) {
        if (k != axis) index[k] = 0;
      }
    }
  }

  /// The trapezoid rule's mean of transform(value).
  [[nodiscard]] double mean(const Field& field, double (*transform)(double) = nullptr) const;
  void add_constant(double constant, Field& field) const;

 private:
  /// Calls visit(index, start of the line in a field, place of its first unknown in the user's order).
  template <class Visit>
  void for_each_line(int threads, Visit visit) const;

  std::vector<int> user_axes_;
  std::vector<Axis> axes_;
  Layout layout_;
  std::array<std::ptrdiff_t, max_axes> user_strides_{};
};

/// The order of axes that the kernels like best: the longest first, for long vectors, and the next longest
/// last, for thin slabs.
[[nodiscard]] std::vector<int> fastest_axis_order(const std::vector<Dimension>& dimensions);

}  // namespace wicker::multigrid
