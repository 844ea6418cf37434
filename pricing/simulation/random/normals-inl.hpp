// Scrambled Sobol coordinates as standard normals. Highway includes this file once per instruction set.
#if defined(WICKER_NORMALS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_NORMALS_INL
#undef WICKER_NORMALS_INL
#else
#define WICKER_NORMALS_INL
#endif

#include <numbers>

#include "multigrid/kernels/simd-inl.hpp"
#include "pricing/simulation/rows.hpp"

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace wicker::pricing::simulation::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 16>;
using WordTag = hn::RebindToUnsigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Words = hn::Vec<WordTag>;

HWY_INLINE Words word(std::uint32_t value) { return hn::Set(WordTag{}, value); }

template <int width>
HWY_INLINE Words swap_groups(Words x, std::uint32_t mask) {
  return hn::Or(hn::And(hn::ShiftRight<width>(x), word(mask)), hn::ShiftLeft<width>(hn::And(x, word(mask))));
}

/// Owen's nested scrambling by a hash (Laine and Karras, with Vegdahl's multipliers). In a sum or a product
/// each bit depends only on lower ones, which are the point's leading digits until the bits are reversed.
HWY_INLINE Words scrambled(Words x, std::uint64_t key) {
  x = hn::Xor(x, hn::Mul(x, word(0x3d20adea)));
  x = hn::Mul(hn::Add(x, word(static_cast<std::uint32_t>(key))),
              word(static_cast<std::uint32_t>(key >> 32) | 1));
  x = hn::Xor(x, hn::Mul(x, word(0x05526c56)));
  x = hn::Xor(x, hn::Mul(x, word(0x53a22864)));
  x = swap_groups<4>(swap_groups<2>(swap_groups<1>(x, 0x55555555), 0x33333333), 0x0f0f0f0f);
  return swap_groups<16>(swap_groups<8>(x, 0x00ff00ff), 0x0000ffff);
}

HWY_INLINE Floats single(float value) { return hn::Set(FloatTag{}, value); }

template <class... Lower>
HWY_INLINE Floats horner(Floats x, float leading, Lower... lower) {
  Floats sum = single(leading);
  ((sum = hn::MulAdd(sum, x, single(lower))), ...);
  return sum;
}

/// Twice the distance of u = (bits + 1/2) / 2^32 from the nearer end, which keeps its precision in both
/// tails.
HWY_INLINE Floats tail_of(Words bits) {
  const auto integer = hn::BitCast(hn::RebindToSigned<FloatTag>{}, bits);
  const Floats distance = hn::ConvertTo(FloatTag{}, hn::Xor(integer, hn::BroadcastSignBit(integer)));
  return hn::MulAdd(distance, single(0x1p-31F), single(0x1p-32F));
}

/// Giles' approximation of sqrt(2) erfinv(2u - 1), where w = -log(4u (1 - u)).
HWY_INLINE Floats normal_quantile(Words bits, Floats w) {
  Floats ratio = horner(w - single(2.5F), 2.81022636e-08F, 3.43273939e-07F, -3.5233877e-06F, -4.39150654e-06F,
                        0.00021858087F, -0.00125372503F, -0.00417768164F, 0.246640727F, 1.50140941F);
  if (const auto far = w > single(5); !hn::AllFalse(FloatTag{}, far)) {
    // The polynomial holds up to 5.3 standard deviations, and its tangent takes over from there.
    const Floats root = hn::Sqrt(hn::Abs(w)) - single(3);
    const Floats held = hn::Min(root, single(1));
    const Floats outer = horner(held, -0.000200214257F, 0.000100950558F, 0.00134934322F, -0.00367342844F,
                                0.00573950773F, -0.0076224613F, 0.00943887047F, 1.00167406F, 2.83297682F);
    ratio = hn::IfThenElse(far, hn::MulAdd(root - held, single(1.0105F), outer), ratio);
  }
  const Floats lower_half = ratio * (tail_of(bits) - single(1)) * single(std::numbers::sqrt2_v<float>);
  return hn::Xor(lower_half, hn::BitCast(FloatTag{}, hn::And(bits, word(0x80000000))));
}

// In several passes, since one long chain of operations would wait on itself.
inline void normals(const Coordinates& points, Row& out) {
  constexpr std::size_t width = hn::MaxLanes(FloatTag{});
  const Coordinates given = points;  // A copy, which the stores cannot alias.
  alignas(64) std::array<std::uint32_t, block_paths> bits;
  alignas(64) std::array<float, block_paths> singles;
  for (std::size_t p = 0; p < block_paths; p += width) {
    const Words point = hn::Xor(hn::LoadU(WordTag{}, given.within_block + p), word(given.of_block));
    hn::Store(scrambled(point, given.key), WordTag{}, &bits[p]);
  }
  for (std::size_t p = 0; p < block_paths; p += width) {
    const Floats tail = tail_of(hn::Load(WordTag{}, &bits[p]));
    hn::Store(hn::Neg(hn::Log(FloatTag{}, tail * (single(2) - tail))), FloatTag{}, &singles[p]);
  }
  for (std::size_t p = 0; p < block_paths; p += width) {
    const Floats z = normal_quantile(hn::Load(WordTag{}, &bits[p]), hn::Load(FloatTag{}, &singles[p]));
    hn::Store(z, FloatTag{}, &singles[p]);
  }
  for (std::size_t p = 0; p < block_paths; p += lanes)
    store(hn::PromoteTo(Tag{}, hn::LoadU(hn::Rebind<float, Tag>{}, &singles[p])), &out[p]);
}

}  // namespace wicker::pricing::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
