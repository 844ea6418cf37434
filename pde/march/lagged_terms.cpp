#include "pde/march/lagged_terms.hpp"

#include <algorithm>
#include <cmath>

#include "pde/march/step_kernels.hpp"

namespace wicker::pde {

LaggedTerms::LaggedTerms(Stage& stage, const Diffusion& diffusion, bool transposed)
    : stage_(stage), diffusion_(diffusion), transposed_(transposed), inner_(stage.take()) {
  const multigrid::Layout& layout = stage.grid.layout;
  for (const multigrid::Axis& axis : stage.grid.axes) {
    const multigrid::BandMatrix matrix = multigrid::derivative_matrix(axis, 1);
    derivatives_.push_back(transposed ? matrix.transposed() : matrix);
    if (stage.problem.drifts) drift_.push_back(stage.take());
  }
  const multigrid::BandMatrix& line = derivatives_[0];
  diagonals_ = Field((2 * line.reach() + 1) * layout.line_length());
  for (int offset = -line.reach(); offset <= line.reach(); ++offset) {
    for (int i = 0; i < line.size(); ++i)
      diagonals_[(line.reach() + offset) * layout.line_length() + layout.slot(i)] = line(i, offset);
  }
}

void LaggedTerms::set_step(const TimeStep& step) {
  if (drift_.empty()) return;
  // A drift may grow like 1 / sqrt(t), whose mean is its value at the mean of sqrt(t). No grid resolves it as
  // t nears 0, so the last period has one drift throughout.
  const Period& period = *step.period;
  const double middle =
      period.to == 0 ? period.from / 4 : std::pow((std::sqrt(step.from) + std::sqrt(step.to)) / 2, 2);
  stage_.observable.set_drift({{middle}, stage_.scales(period, middle)}, step.from, step.to);
  multigrid::for_lines(stage_.grid.layout, stage_.threads, [&](multigrid::LineRange lines, int /*thread*/) {
    stage_.observable.fill_drift(lines, drift_);
  });
  // Lagging converges while drift^2 < 2 x identity x the rate of variance. That fails only far in a smile's
  // wings, and ever further out as the steps shrink, so the drift is held to it there.
  const Grid& grid = stage_.grid;
  for (int k = 0; k < grid.layout.axes; ++k) {
    const auto variance = [&](double time) { return stage_.problem.variance_at(grid.active[k], time); };
    const double rate =
        std::max(variance(period.from) - variance(period.to), 0.0) / (period.from - period.to);
    const double most = std::sqrt(step.identity() * rate * std::min(1.0, 1.5 / grid.layout.axes));
    stage_.for_doubles([&, drift = drift_[k].data()](Doubles span) {
      for (std::ptrdiff_t at = span.first; at < span.last; ++at)
        drift[at] = std::min(std::max(drift[at], -most), most);
    });
  }
}

// A few lines at a time take all axes, while they are in the cache.
void LaggedTerms::add_drift(const Field& v, Field& out) const {
  const multigrid::Layout& layout = stage_.grid.layout;
  const std::ptrdiff_t batch = 1 + 1024 / layout.line_length();
  multigrid::for_lines(layout, stage_.threads, [&](multigrid::LineRange lines, int /*thread*/) {
    for (std::ptrdiff_t first = lines.first; first < lines.last; first += batch) {
      for (int k = 0; k < layout.axes; ++k) {
        add_band_product({layout, k, derivatives_[k], diagonals_.data(), diffusion_.per_x(k),
                          drift_[k].data(), v.data(), out.data()},
                         {first, std::min(first + batch, lines.last)});
      }
    }
  });
}

void LaggedTerms::add_transposed_drift(const Field& v, Field& out) {
  for (int k = 0; k < stage_.grid.layout.axes; ++k) {
    stage_.for_doubles([&](Doubles span) {
      stage_.kernels.multiply({inner_.data(), nullptr, 1, v.data(), drift_[k].data()}, span);
    });
    add_derivative(k, diffusion_.per_x(k), inner_, out);
  }
}

void LaggedTerms::add(const Field& v, Field& out) {
  const int axes = stage_.grid.layout.axes;
  if (!drift_.empty()) transposed_ ? add_transposed_drift(v, out) : add_drift(v, out);
  for (int k = 0; k + 1 < axes && diffusion_.has_cross_terms(); ++k) {
    inner_.fill(0);
    for (int l = k + 1; l < axes; ++l) add_derivative(l, diffusion_.covariance()[k * axes + l], v, inner_);
    add_derivative(k, 1, inner_, out);
  }
}

void LaggedTerms::add_derivative(int axis, double weight, const Field& in, Field& out) const {
  const BandProduct product{stage_.grid.layout, axis,      derivatives_[axis],
                            diagonals_.data(),  weight,    nullptr,
                            in.data(),          out.data()};
  multigrid::for_lines(product.layout, stage_.threads,
                       [&](multigrid::LineRange lines, int /*thread*/) { add_band_product(product, lines); });
}

}  // namespace wicker::pde
