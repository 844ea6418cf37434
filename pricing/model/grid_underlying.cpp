#include "pricing/model/grid_underlying.hpp"

#include <algorithm>
#include <cmath>

#include "pde/events/kernels.hpp"

namespace wicker::pricing {

using Eigen::Index;

GridUnderlying::GridUnderlying(const Model& model, const pde::Grid& grid)
    : model_(model),
      grid_(grid),
      loadings_(model.legs.count(), grid.layout.axes),
      scales_(grid.axes.size(), -1),
      positions_(grid.layout.line_length()),
      ones_(grid.layout.line_length()),
      line_tables_(loadings_.rows() * grid.layout.line_length()),
      tables_(grid.axes.size()),
      means_(loadings_.rows(), grid.layout.axes),
      covariance_(grid.axes.size() * grid.axes.size()) {
  for (int k = 0; k < grid.layout.axes; ++k) loadings_.col(k) = model.factors.loadings.col(grid.active[k]);
  for (int j = 0; j < grid.layout.sizes[0]; ++j) ones_[grid.layout.slot(j)] = 1;
  for (Index i = 0; model.problem.drifts && i < loadings_.rows(); ++i) {
    const Asset& asset = model.trade.assets[i];
    if (asset.smile)
      smiles_.push_back({i, add_curves({{1}, {0}}, -asset.quanto, integrated_vol(asset.variance))});
  }
}

void GridUnderlying::tabulate(int axis) {
  const multigrid::Layout& layout = grid_.layout;
  if (axis == 0) {
    for (int j = 0; j < layout.sizes[0]; ++j) positions_[layout.slot(j)] = position(0, j);
    for (Index i = 0; i < loadings_.rows(); ++i) {
      exponential_line(loadings_(i, 0), positions_.data(), ones_.data(), layout.line_length(),
                       &line_tables_[i * layout.line_length()]);
    }
    return;
  }
  Eigen::MatrixXd& table = tables_[axis];
  table.resize(loadings_.rows(), layout.sizes[axis]);
  const std::vector<double>& masses = grid_.masses[axis];
  const int middle = grid_.origin[axis];
  for (Index i = 0; i < table.rows(); ++i) {
    table(i, middle) = 1;
    double mean = masses[middle];
    for (int j = 0; j < middle; ++j) {
      const double factor = std::exp(loadings_(i, axis) * position(axis, j));
      table(i, j) = factor;
      table(i, 2 * middle - j) = 1 / factor;  // The axis is symmetric.
      mean += masses[j] * (factor + 1 / factor);
    }
    means_(i, axis) = mean;
  }
}

void GridUnderlying::place_nodes(std::span<const double> scales) {
  for (int k = 0; k < grid_.layout.axes; ++k) {
    if (scales_[k] == scales[k]) continue;
    scales_[k] = scales[k];
    tabulate(k);
  }
}

// A quanto drift moves y, and the forward, which has it too, must give it up.
void GridUnderlying::set_smiles(double years) {
  for (SmileLeg& smile : smiles_) {
    smile.table = model_.smile_tables->at(model_.trade.assets[smile.leg], years);
    smile.start = smile.quanto_drift.total(years);
  }
}

double GridUnderlying::displacement(Index leg) const {
  if (displacement_ == 0) return 0;
  return displacement_ * std::sqrt(std::max(model_.trade.assets[leg].variance.slope(moment_.time), 0.0));
}

void GridUnderlying::set_view(const pde::View& view) {
  place_nodes(view.scales);
  moment_ = {model_.clock.years_at(view.moment.time), view.moment.before_jump};
  paid_at_ = view.paid_at ? *view.paid_at - model_.age : moment_.time;
  unit_ = model_.legs.discount(paid_at_);
  displacement_ = view.displacement;
  model_.legs.at(moment_, parts_);
  model_.problem.covariance_at(grid_.active, view.moment.time, covariance_);
  set_smiles(moment_.time);

  const int axes = grid_.layout.axes;
  auto smile = smiles_.begin();
  for (Index i = 0; i < loadings_.rows(); ++i) {
    if (smile != smiles_.end() && smile->leg == i) {
      parts_.forwards[i] *= std::exp(-smile->start);
      (smile++)->start += displacement(i);
      continue;
    }
    double variance = 0;
    double mean = 1;
    for (int k = 0; k < axes; ++k) {
      const double loading = loadings_(i, k);
      if (grid_.spreads(k)) {
        mean *= means_(i, k);
      } else {
        variance += loading * loading * covariance_[k * axes + k];
      }
      for (int l = 0; l < k; ++l) variance += 2 * loading * loadings_(i, l) * covariance_[k * axes + l];
    }
    parts_.forwards[i] *= std::exp(displacement(i) - variance / 2) / mean;
  }
}

// With flat vols, a displacement is in proportion to the length of the leg's row of loadings.
double GridUnderlying::loading_slope(Index leg, int axis) const {
  const double moved = displacement(leg);
  const double own = moved == 0 ? 0 : moved * loadings_(leg, axis) / loadings_.row(leg).squaredNorm();
  if (!grid_.spreads(axis)) return own - loadings_(leg, axis) * covariance_[axis * grid_.layout.axes + axis];
  double sum = 0;
  for (int j = 0; j < grid_.layout.sizes[axis]; ++j)
    sum += grid_.masses[axis][j] * position(axis, j) * tables_[axis](leg, j);
  return own - sum / means_(leg, axis);
}

SmileLine GridUnderlying::smile_line(const SmileLeg& smile, const multigrid::MultiIndex& index) const {
  double start = smile.start;
  for (int k = 1; k < grid_.layout.axes; ++k) start += loadings_(smile.leg, k) * position(k, index[k]);
  return {*smile.table, start, loadings_(smile.leg, 0), positions_.data(), ones_.data(), positions_.size()};
}

LegLine GridUnderlying::line(int sheet, const multigrid::MultiIndex& index, LineBuffer& buffer) const {
  static const Underlying alone;
  const bool is_whole = sheet == pde::all_sheets || model_.legs.underlying().is_smooth();
  const Index first = is_whole ? 0 : sheet;
  const Index count = is_whole ? loadings_.rows() : 1;
  const std::ptrdiff_t length = positions_.size();
  buffer.amounts.assign(parts_.forwards.data() + first, parts_.forwards.data() + first + count);
  for (int k = 1; k < grid_.layout.axes; ++k) {
    const double* factors = &tables_[k](first, index[k]);
    for (Index i = 0; i < count; ++i) buffer.amounts[i] *= factors[i];
  }
  const double* tables = line_tables_.data() + first * length;
  if (!smiles_.empty()) {
    buffer.tables.assign(tables, tables + count * length);
    tables = buffer.tables.data();
  }
  for (const SmileLeg& smile : smiles_) {
    if (smile.leg < first || smile.leg >= first + count) continue;
    buffer.amounts[smile.leg - first] = parts_.forwards[smile.leg];
    smile_factors(smile_line(smile, index), &buffer.tables[(smile.leg - first) * length]);
  }
  return {is_whole ? model_.legs.underlying() : alone,
          buffer.amounts,
          parts_.escrows.data() + first,
          tables,
          ones_.data(),
          length};
}

void GridUnderlying::fill(const pde::Reading& reading, multigrid::LineRange lines, double* out) const {
  const multigrid::Layout& layout = grid_.layout;
  const multigrid::InstructionSet set = multigrid::best_instruction_set();
  LineBuffer buffer;
  multigrid::MultiIndex index = layout.line_index(lines.first);
  for (std::ptrdiff_t n = lines.first; n < lines.last; ++n, layout.next_line(index))
    evaluate_line(line(reading.sheet, index, buffer), reading.slope, reading.constant,
                  out + n * layout.line_length(), set);
}

void GridUnderlying::set_drift(const pde::View& view, double from, double to) {
  place_nodes(view.scales);
  set_smiles(model_.clock.years_at(view.moment.time));
  for (SmileLeg& smile : smiles_) {
    const TermStructure& variance = model_.trade.assets[smile.leg].variance;
    smile.pace = (variance.total(model_.clock.years_at(from)) - variance.total(model_.clock.years_at(to))) /
                 (from - to);
  }
}

// y = A x, so the drifts of the y become those of x through the left inverse of A.
void GridUnderlying::fill_drift(multigrid::LineRange lines, std::span<multigrid::Field> out) const {
  const multigrid::Layout& layout = grid_.layout;
  const std::ptrdiff_t length = layout.line_length();
  const multigrid::InstructionSet set = multigrid::best_instruction_set();
  const pde::EventKernels& kernels = pde::event_kernels(set);
  std::vector<double> drifts(length);
  multigrid::MultiIndex index = layout.line_index(lines.first);
  for (std::ptrdiff_t n = lines.first; n < lines.last; ++n, layout.next_line(index)) {
    for (const SmileLeg& smile : smiles_) {
      smile_drifts(smile_line(smile, index), drifts.data(), set);
      for (int k = 0; k < layout.axes; ++k) {
        double* sum = out[k].data() + n * length;
        const double weight = smile.pace * model_.factors.duals(grid_.active[k], smile.leg);
        kernels.multiply({sum, &smile == smiles_.data() ? nullptr : sum, weight, drifts.data()}, {0, length});
      }
    }
  }
}

}  // namespace wicker::pricing
