#include "pde/events/stage.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wicker::pde {

using multigrid::LineRange;

Stage::Stage(const Problem& posed, const Grid& on, Observable& shown, int thread_count)
    : problem(posed), grid(on), observable(shown), threads(thread_count), scales_(on.axes.size()) {}

std::span<const double> Stage::scales(const Period& period, double time) {
  for (int k = 0; k < grid.layout.axes; ++k)
    scales_[k] = std::sqrt(problem.variance_at(grid.active[k], grid.spreads(k) ? time : period.zoom_time));
  return scales_;
}

void Stage::look(const Period& period, Moment moment, std::optional<double> paid_at, double displacement) {
  observable.set_view({moment, scales(period, moment.time), paid_at, displacement});
}

Field Stage::take() {
  if (spare_.empty()) return Field(grid.layout.doubles());
  Field field = std::move(spare_.back());
  spare_.pop_back();
  return field;
}

void Stage::give_back(Field field) {
  if (!is_zero(field)) spare_.push_back(std::move(field));
}

const Field& Stage::ones() {
  if (!is_zero(ones_)) return ones_;
  const multigrid::Layout& layout = grid.layout;
  ones_ = Field(layout.doubles());
  for (int i = 0; i < layout.sizes[0]; ++i) ones_[layout.slot(i)] = 1;
  for (std::ptrdiff_t line = 1; line < layout.lines; ++line)
    std::copy_n(ones_.data(), layout.line_length(), &ones_[line * layout.line_length()]);
  return ones_;
}

Field Stage::read(const Reading& reading) {
  Field out = take();
  read(reading, out);
  return out;
}

void Stage::read(const Reading& reading, Field& out) const {
  multigrid::for_lines(grid.layout, threads,
                       [&](LineRange lines, int /*thread*/) { observable.fill(reading, lines, out.data()); });
}

void Stage::add(Field& sum, double weight, const Field& a, const Field* b) {
  if (weight == 0 || is_zero(a) || (b != nullptr && is_zero(*b))) return;
  const bool starts = is_zero(sum);
  if (starts) sum = take();
  const Product product{sum.data(), starts ? nullptr : sum.data(), weight, a.data(),
                        b != nullptr ? b->data() : nullptr};
  for_doubles([&](Doubles span) { kernels.multiply(product, span); });
}

void Stage::multiply(Field& a, const Field& b) const {
  for_doubles([&](Doubles span) { kernels.multiply({a.data(), nullptr, 1, a.data(), b.data()}, span); });
}

void Stage::complement(Field& a) {
  const Product product{a.data(), ones().data(), -1, a.data()};
  for_doubles([&](Doubles span) { kernels.multiply(product, span); });
}

double Stage::dot(const Field& a, const Field& b) const {
  if (is_zero(a) || is_zero(b)) return 0;
  return multigrid::sum_over_lines(grid.layout, threads, [&](LineRange lines, int /*thread*/) {
    return kernels.dot(a.data(), b.data(), doubles_of(lines));
  });
}

void Stage::smooth(const Field& gap, double squared_width, const Ramps& out) {
  const auto output = [&](Field* field) -> double* {
    if (field == nullptr) return nullptr;
    if (is_zero(*field)) *field = take();
    return field->data();
  };
  const bool starts_sum = out.sum_weight != 0 && is_zero(*out.value);
  const Smoothing pass{grid.layout,         squared_width > 0 ? grid.kinked_axes : 0,
                       squared_width,       gap.data(),
                       output(out.value),   output(out.step),
                       output(out.density), out.sum_weight,
                       out.scales_step,     out.is_jump && grid.kinked_axes > 1,
                       out.has_ridges};
  if (starts_sum) out.value->fill(0);
  multigrid::for_lines(grid.layout, threads,
                       [&](LineRange lines, int /*thread*/) { kernels.smooth(pass, lines); });
}

Snapshot snapshot_of(const Field& field) { return {field.data(), field.data() + field.size()}; }

Field restore(Stage& stage, const Snapshot& snapshot) {
  if (snapshot.empty()) return {};
  Field field = stage.take();
  std::ranges::copy(snapshot, field.data());
  return field;
}

}  // namespace wicker::pde
