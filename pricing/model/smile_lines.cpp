#include "pricing/model/smile_lines.hpp"

#include <cmath>

#include "multigrid/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pricing/model/smile_lines.cpp"
#include <hwy/foreach_target.h>

#include "multigrid/kernels/simd-inl.hpp"

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace wicker::pricing::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

/// Where some y lie in a table.
struct Cells {
  HWY_INLINE Cells(const SmileLine& line, std::ptrdiff_t j) {
    const LampertiTable& table = line.table;
    const Vec y = hn::MulAdd(splat(line.slope), load(line.positions + j), splat(line.start));
    const Vec inside = hn::Clamp(y, splat(-table.reach), splat(table.reach));
    const Vec place = (inside + splat(table.reach)) * splat(1 / table.spacing);
    const Vec whole = hn::Min(hn::Floor(place), splat(static_cast<double>(table.k.size() - 2)));
    index = hn::ConvertTo(hn::RebindToSigned<Tag>{}, whole);
    share = place - whole;
    beyond = y - inside;
  }

  [[nodiscard]] HWY_INLINE Vec entry(const std::vector<double>& column, int offset) const {
    return hn::GatherIndex(Tag{}, column.data() + offset, index);
  }

  hn::Vec<hn::RebindToSigned<Tag>> index;
  Vec share;
  Vec beyond;
};

void factors_on_line(const SmileLine& line, double* out) {
  const LampertiTable& table = line.table;
  for (std::ptrdiff_t j = 0; j < line.length; j += lanes) {
    const Cells cells(line, j);
    const Vec u = cells.share;
    const Vec first = cells.entry(table.k, 0);
    const Vec rise = cells.entry(table.k, 1) - first;
    const Vec left = splat(table.spacing) * cells.entry(table.slope, 0);
    const Vec right = splat(table.spacing) * cells.entry(table.slope, 1);
    const Vec cubic = left + right - rise - rise;
    const Vec end_slope =
        hn::IfThenElse(cells.beyond < splat(0), splat(table.slope.front()), splat(table.slope.back()));
    const Vec k = first + u * (left + u * (rise - left - cubic + u * cubic)) + cells.beyond * end_slope;
    store(hn::Exp(Tag{}, hn::Clamp(k, splat(-200), splat(200))) * load(line.ones + j), out + j);
  }
}

void drifts_on_line(const SmileLine& line, double* out) {
  for (std::ptrdiff_t j = 0; j < line.length; j += lanes) {
    const Cells cells(line, j);
    const Vec first = cells.entry(line.table.beta, 0);
    store(hn::MulAdd(cells.share, cells.entry(line.table.beta, 1) - first, first) * load(line.ones + j),
          out + j);
  }
}

}  // namespace wicker::pricing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wicker::pricing {

void smile_factors(const SmileLine& line, double* out, multigrid::InstructionSet set) {
  WICKER_DISPATCH(set, factors_on_line)(line, out);
}

void smile_drifts(const SmileLine& line, double* out, multigrid::InstructionSet set) {
  WICKER_DISPATCH(set, drifts_on_line)(line, out);
}

std::shared_ptr<const LampertiTable> LampertiTables::at(const Asset& asset, double years) {
  constexpr double deviations = 8;
  constexpr int points = 321;
  constexpr std::size_t most_tables = 4096;
  const std::pair key(asset.smile, years);
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
  }
  auto table = std::make_shared<const LampertiTable>(
      asset.smile->table(years, deviations * std::sqrt(asset.variance.total(years)), points));
  const std::lock_guard lock(mutex_);
  if (known_.size() >= most_tables) known_.clear();
  return known_[key] = std::move(table);
}

}  // namespace wicker::pricing
#endif
