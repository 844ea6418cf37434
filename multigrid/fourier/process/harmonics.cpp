#include "multigrid/fourier/process/harmonics.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <set>

#include <fmt/format.h>
#include <wicker/error.hpp>

namespace wicker::fourier {

Harmonics::Harmonics(int dimension, int period, const std::vector<Shift>& generators)
    : dimension_(dimension), period_(period), shifts_{Shift(static_cast<std::size_t>(dimension))} {
  constexpr std::size_t most_modes = 256;
  std::set<Shift> seen(shifts_.begin(), shifts_.end());
  for (std::size_t known = 0; known < shifts_.size(); ++known) {
    for (Shift next : generators) {
      for (std::size_t i = 0; i < next.size(); ++i) next[i] = (next[i] + shifts_[known][i]) % period;
      if (seen.insert(next).second) shifts_.push_back(next);
    }
    if (shifts_.size() > most_modes) {
      throw InputError(
          "process", fmt::format("couples more than {} modes; use fewer colours or dimensions", most_modes));
    }
  }
  std::ranges::sort(shifts_);
}

Harmonics Harmonics::joined(const Harmonics& other) const {
  if (dimension_ != other.dimension_) {
    throw InputError("process", fmt::format("mixes {} and {} dimensions", dimension_, other.dimension_));
  }
  const int period = std::lcm(period_, other.period_);
  std::vector<Shift> generators;
  for (const Harmonics* part : {this, &other}) {
    for (Shift shift : part->shifts_) {
      for (int& step : shift) step *= period / part->period_;
      generators.push_back(shift);
    }
  }
  return {dimension_, period, generators};
}

std::vector<Harmonics::Shift> Harmonics::on_grid(int spacing) const {
  if (spacing == 1) return shifts_;
  std::set<Shift> distinct;
  for (const Shift& shift : shifts_) distinct.insert(alias(shift, spacing));
  return {distinct.begin(), distinct.end()};
}

Harmonics::Shift Harmonics::alias(Shift shift, int spacing) const {
  for (int& step : shift) step %= period_ / spacing;
  return shift;
}

Frequency Harmonics::shifted(Frequency theta, const Shift& shift, int scale) const {
  for (std::size_t i = 0; i < theta.size(); ++i) {
    theta[i] = scale * (theta[i] + 2 * std::numbers::pi * shift[i] / period_);
  }
  return theta;
}

}  // namespace wicker::fourier
