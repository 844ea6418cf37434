#include "multigrid/solver/right_hand_side.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "multigrid/solver/checks.hpp"

namespace wicker::multigrid {
namespace {

using Terms = std::vector<std::pair<std::ptrdiff_t, double>>;

/// One face of the box, and the terms that its data add to the rows of the unknowns near it.
class Face {
 public:
  Face(const BoundaryValueProblem& problem, const Mesh& mesh, int axis, int side)
      : problem_(problem),
        mesh_(mesh),
        axis_(mesh.axes()[axis]),
        stored_axis_(axis),
        user_axis_(mesh.user_axes()[axis]),
        upper_(side == 1),
        h_(axis_.nodes[1]),
        point_(problem.axes.size()) {}

  void collect(const Field& source, Terms& terms) {
    const bool neumann = axis_.mirrored[upper_ ? 1 : 0];
    if (!neumann && !problem_.boundary_value) return;
    mesh_.for_each_in_slice(stored_axis_, 0, [&](MultiIndex index, std::ptrdiff_t /*at*/) {
      mesh_.locate(index, point_);
      point_[user_axis_] = upper_ ? axis_.nodes.back() : 0;
      // The unknown that lies `depth` cells inside the face.
      const auto inward = [&](int depth) {
        index[stored_axis_] = (upper_ ? axis_.cells() - depth : depth) - axis_.first_node();
        return mesh_.layout().offset(index);
      };
      if (neumann) {
        add_neumann(source, inward, terms);
      } else {
        add_dirichlet(inward, terms);
      }
    });
  }

 private:
  [[nodiscard]] bool has_long_stencil(int depth) const {
    const int node = upper_ ? axis_.cells() - depth : depth;
    return axis_.order == 4 && (axis_.mirrored[0] || node >= 2) &&
           (axis_.mirrored[1] || node <= axis_.cells() - 2);
  }

  void add_dirichlet(auto inward, Terms& terms) const {
    const double value =
        checked_value(problem_.boundary_value(point_), value_name_) * axis_.coefficient / (h_ * h_);
    terms.emplace_back(inward(1), value);
    if (!has_long_stencil(2)) return;
    // With two cells, the row of a Neumann end meets this face and its mirror image.
    terms.emplace_back(inward(2), -value / (axis_.cells() == 2 ? 6 : 12));
  }

  // A node at a distance s outside the face has the value of its mirror image + 2 s u_n + s^3 u_nnn / 3.
  void add_neumann(const Field& source, auto inward, Terms& terms) {
    const double first = outward_slope();
    const double scale = axis_.coefficient / (h_ * h_);
    if (axis_.order == 2) {
      terms.emplace_back(inward(0), scale * 2 * h_ * first);
      return;
    }
    const double step = source[inward(0)] - source[inward(1)];
    const double bend = axis_.unknowns() > 2 ? step - (source[inward(1)] - source[inward(2)]) : 0;
    // The equation, differentiated along the normal, gives u_nnn.
    const double third =
        (problem_.sigma * first - (step + bend / 2) / h_ - tangential_diffusion()) / axis_.coefficient;
    const auto excess = [&](double s) { return 2 * s * first + s * s * s * third / 3; };
    terms.emplace_back(inward(0), scale * (16 * excess(h_) - excess(2 * h_)) / 12);
    if (has_long_stencil(1)) terms.emplace_back(inward(1), -scale * excess(h_) / 12);
  }

  [[nodiscard]] double outward_slope() const {
    if (!problem_.boundary_slope) return 0;
    return (upper_ ? 1 : -1) * checked_value(problem_.boundary_slope(point_, user_axis_), slope_name_);
  }

  /// sum_k eps_k d2/dx_k^2 of the outward slope, along the face.
  double tangential_diffusion() {
    double sum = 0;
    for (int k = 0; k < std::ssize(point_); ++k) {
      if (k == user_axis_) continue;
      const Dimension& along = problem_.axes[k];
      const double h = along.length / along.cells;
      const double x = point_[k];
      for (const int side : {-1, 0, 1}) {
        point_[k] = std::min(std::clamp(x, h, along.length - h) + side * h, along.length);
        sum += (side == 0 ? -2 : 1) * along.coefficient / (h * h) * outward_slope();
      }
      point_[k] = x;
    }
    return sum;
  }

  const BoundaryValueProblem& problem_;
  const Mesh& mesh_;
  const Axis& axis_;
  int stored_axis_;
  int user_axis_;
  bool upper_;
  double h_;
  std::vector<double> point_;
  std::string value_name_ = "boundary_value";
  std::string slope_name_ = "boundary_slope";
};

}  // namespace

void load_right_hand_side(const BoundaryValueProblem& problem, const Mesh& mesh, Field& rhs, int threads) {
  mesh.load(problem.source, "source", -largest_magnitude, rhs, threads);
  Terms terms;
  const auto add_terms = [&] {
    for (const auto& [at, term] : terms) rhs[at] += term;
    terms.clear();
  };
  // Neumann faces read the source, so nothing is added until all have done so.
  for (const bool neumann : {true, false}) {
    for (int face = 0; face < 2 * mesh.layout().axes; ++face) {
      if (mesh.axes()[face / 2].mirrored[face % 2] == neumann)
        Face(problem, mesh, face / 2, face % 2).collect(rhs, terms);
      if (!neumann) add_terms();
    }
    add_terms();
  }
}

double make_compatible(const Mesh& mesh, Field& rhs, bool strict) {
  const double shift = -mesh.mean(rhs);
  // The trapezoid rule is only of first order for a source with jumps.
  const double fewest_cells = std::ranges::min(mesh.axes(), {}, &Axis::cells).cells();
  const double allowed = std::min(0.5, 2 / fewest_cells);
  if (strict && std::abs(shift) > allowed * mesh.mean(rhs, [](double value) { return std::abs(value); })) {
    throw InputError("source", fmt::format("has no solution: with sigma = 0 and Neumann faces only, it must "
                                           "balance the flux through them, but its mean is off by {:.3g}",
                                           -shift));
  }
  mesh.add_constant(shift, rhs);
  return shift;
}

}  // namespace wicker::multigrid
