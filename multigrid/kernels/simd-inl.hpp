// Short names for vectors of doubles. Highway includes this file once per instruction set.
#if defined(WICKER_SIMD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_SIMD_INL
#undef WICKER_SIMD_INL
#else
#define WICKER_SIMD_INL
#endif

#include "multigrid/kernels/targets.hpp"

#include <hwy/highway.h>

#include "multigrid/grid/layout.hpp"
#include "multigrid/kernels/dispatch.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, multigrid::max_lanes>;
using Vec = hn::Vec<Tag>;
inline constexpr std::ptrdiff_t lanes = hn::MaxLanes(Tag{});

HWY_INLINE Vec splat(double value) { return hn::Set(Tag{}, value); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(Tag{}, from); }
HWY_INLINE void store(Vec value, double* to) { hn::StoreU(value, Tag{}, to); }
HWY_INLINE double sum_of_lanes(Vec value) { return hn::GetLane(hn::SumOfLanes(Tag{}, value)); }

}  // namespace wicker::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
