#include "multigrid/variants/general_transfer.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::multigrid {
namespace {

/// The adjoint of linear interpolation under the trapezoid rule. It conserves the mean, which keeps a
/// singular problem solvable on every level.
AxisMap full_weighting_map(const Axis& fine, const Axis& coarse) {
  const AxisMap interpolation = interpolation_map(coarse, fine, 1);
  const std::vector<double> fine_weights = mean_weights(fine);
  const std::vector<double> coarse_weights = mean_weights(coarse);
  std::vector<std::vector<AxisMap::Entry>> rows(coarse.unknowns());
  for (int i = 0; i < interpolation.rows(); ++i) {
    for (const auto [j, weight] : interpolation.row(i)) {
      rows[j].push_back({i, weight * fine_weights[i] / coarse_weights[j]});
    }
  }
  AxisMap map(fine.unknowns());
  for (const auto& row : rows) map.add_row(row);
  return map;
}

/// A mirror doubles what a sweep leaves on a Neumann end, so those rows keep their weighting.
AxisMap injection_map(const Axis& fine, const Axis& coarse) {
  const AxisMap injection = interpolation_map(fine, coarse, 1);
  const AxisMap weighting = full_weighting_map(fine, coarse);
  AxisMap map(fine.unknowns());
  for (int i = 0; i < injection.rows(); ++i) {
    const int node = i + coarse.first_node();
    map.add_row((node == 0 || node == coarse.cells() ? weighting : injection).row(i));
  }
  return map;
}

/// Adds to `sum` the lines of `in` that a line of the result depends on, for the axes from `axis` down to 1.
void add_source_lines(std::span<const AxisMap> maps, const Layout& from, const MultiIndex& index, int axis,
                      const double* in, double weight, double* sum) {
  if (axis == 0) {
    for (std::ptrdiff_t i = 0, length = from.line_length(); i < length; ++i) sum[i] += weight * in[i];
    return;
  }
  for (const AxisMap::Entry& entry : maps[axis].row(index[axis])) {
    add_source_lines(maps, from, index, axis - 1, in + entry.column * from.strides[axis],
                     weight * entry.weight, sum);
  }
}

}  // namespace

void AxisMap::add_row(std::span<const Entry> entries) {
  entries_.insert(entries_.end(), entries.begin(), entries.end());
  starts_.push_back(entries_.size());
}

AxisMap interpolation_map(const Axis& from, const Axis& to, int degree, EndValues ends) {
  const int lowest = ends == EndValues::zero ? 0 : from.first_node();
  const int highest = ends == EndValues::zero ? from.cells() : from.last_node();
  degree = std::min(degree, highest - lowest);
  AxisMap map(from.unknowns());
  std::vector<AxisMap::Entry> row;
  for (int node = to.first_node(); node <= to.last_node(); ++node) {
    // In cells of `from`; exact where two nodes coincide.
    const double x = static_cast<double>(node) * from.cells() / std::max(to.cells(), 1);
    const int first =
        std::clamp(static_cast<int>(std::ceil(x - (degree + 1) / 2.0)), lowest, highest - degree);
    row.clear();
    for (int j = std::max(first, from.first_node()); j <= std::min(first + degree, from.last_node()); ++j) {
      double weight = 1;
      for (int m = first; m <= first + degree; ++m) weight *= m == j ? 1 : (x - m) / (j - m);
      if (weight != 0) row.push_back({j - from.first_node(), weight});
    }
    map.add_row(row);
  }
  return map;
}

std::vector<double> mean_weights(const Axis& axis) {
  if (axis.cells() == 0) return {1};
  std::vector<double> weights(axis.unknowns(), 1.0 / axis.cells());
  if (axis.mirrored[0]) weights.front() /= 2;
  if (axis.mirrored[1]) weights.back() /= 2;
  return weights;
}

// Half weighting is the mean, over the coarsened axes, of full weighting along one and injection along the
// rest.
KroneckerMean restriction_between(std::span<const Axis> fine, std::span<const Axis> coarse,
                                  Restriction kind) {
  KroneckerMean mean;
  const auto add_product = [&](auto is_weighted) {
    std::vector<AxisMap>& maps = mean.products.emplace_back();
    for (std::size_t k = 0; k < fine.size(); ++k) {
      maps.push_back(is_weighted(k) ? full_weighting_map(fine[k], coarse[k])
                                    : injection_map(fine[k], coarse[k]));
    }
  };
  for (std::size_t axis = 0; kind == Restriction::half_weighting && axis < fine.size(); ++axis) {
    if (coarse[axis].cells() < fine[axis].cells()) add_product([=](std::size_t k) { return k == axis; });
  }
  if (mean.products.empty()) add_product([=](std::size_t) { return kind == Restriction::full_weighting; });
  return mean;
}

KroneckerMean interpolation_between(std::span<const Axis> from, std::span<const Axis> to, int degree,
                                    EndValues ends) {
  KroneckerMean mean;
  std::vector<AxisMap>& maps = mean.products.emplace_back();
  for (std::size_t k = 0; k < from.size(); ++k)
    maps.push_back(interpolation_map(from[k], to[k], degree, ends));
  return mean;
}

void add_mapped(const KroneckerMean& map, const MappedFields& fields, LineRange lines, double* workspace) {
  const Layout& from = fields.from;
  const Layout& to = fields.to;
  const double scale = fields.scale / static_cast<double>(map.products.size());
  MultiIndex index = to.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, to.next_line(index)) {
    for (const std::vector<AxisMap>& maps : map.products) {
      std::fill_n(workspace, from.line_length(), 0.0);
      add_source_lines(maps, from, index, from.axes - 1, fields.in, scale, workspace);
      for (int i = 0; i < to.sizes[0]; ++i) {
        const std::ptrdiff_t at = line * to.line_length() + to.slot(i);
        if (fields.bound != nullptr && fields.out[at] <= fields.bound[at]) continue;
        double sum = 0;
        for (const auto [column, weight] : maps[0].row(i)) sum += weight * workspace[from.slot(column)];
        fields.out[at] += sum;
      }
    }
  }
}

}  // namespace wicker::multigrid
