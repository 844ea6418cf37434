#include "pricing/simulation/rows.hpp"

#include "multigrid/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pricing/simulation/rows.cpp"
#include <hwy/foreach_target.h>

#include "pricing/simulation/random/normals-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::pricing::simulation::HWY_NAMESPACE {

void part(double share, double deviation, Row& whole, Row& first) {
  for (std::size_t p = 0; p < block_paths; p += lanes) {
    const Vec taken = hn::MulAdd(splat(share), load(&whole[p]), splat(deviation) * load(&first[p]));
    store(load(&whole[p]) - taken, &whole[p]);
    store(taken, &first[p]);
  }
}

void fill(double value, Row& out) {
  for (std::size_t p = 0; p < block_paths; p += lanes) store(splat(value), &out[p]);
}

void affine(double factor, const Row& x, double constant, Row& out) {
  for (std::size_t p = 0; p < block_paths; p += lanes)
    store(hn::MulAdd(splat(factor), load(&x[p]), splat(constant)), &out[p]);
}

// Four sums at once, since each alone would wait on its own additions.
void add(double factor, std::span<const double> weights, const Row* terms, Row& out) {
  for (std::size_t p = 0; p < block_paths; p += 4 * lanes) {
    Vec a = splat(0);
    Vec b = a;
    Vec c = a;
    Vec d = a;
    for (std::size_t n = 0; n < weights.size(); ++n) {
      const Vec weight = splat(weights[n]);
      const double* term = &terms[n][p];
      a = hn::MulAdd(weight, load(term), a);
      b = hn::MulAdd(weight, load(term + lanes), b);
      c = hn::MulAdd(weight, load(term + 2 * lanes), c);
      d = hn::MulAdd(weight, load(term + 3 * lanes), d);
    }
    double* to = &out[p];
    store(hn::MulAdd(splat(factor), a, load(to)), to);
    store(hn::MulAdd(splat(factor), b, load(to + lanes)), to + lanes);
    store(hn::MulAdd(splat(factor), c, load(to + 2 * lanes)), to + 2 * lanes);
    store(hn::MulAdd(splat(factor), d, load(to + 3 * lanes)), to + 3 * lanes);
  }
}

void multiply(const Row& x, const Row& y, Row& out) {
  for (std::size_t p = 0; p < block_paths; p += lanes) store(load(&x[p]) * load(&y[p]), &out[p]);
}

void divide(const Row& x, const Row& y, Row& out) {
  for (std::size_t p = 0; p < block_paths; p += lanes) store(load(&x[p]) / load(&y[p]), &out[p]);
}

void exponential(double factor, const Row& x, double shift, double constant, Row& out) {
  const Vec bound = splat(700);  // Keeps the result finite and positive.
  for (std::size_t p = 0; p < block_paths; p += lanes) {
    const Vec exponent = hn::Max(hn::Min(load(&x[p]) + splat(shift), bound), hn::Neg(bound));
    store(hn::MulAdd(splat(factor), hn::Exp(Tag{}, exponent), splat(constant)), &out[p]);
  }
}

void logarithm(const Row& x, Row& out) {
  for (std::size_t p = 0; p < block_paths; p += lanes) store(hn::Log(Tag{}, load(&x[p])), &out[p]);
}

void raise_to(double factor, const Row& x, double shift, Row& out) {
  for (std::size_t p = 0; p < block_paths; p += lanes)
    store(hn::Max(load(&out[p]), splat(factor) * (load(&x[p]) + splat(shift))), &out[p]);
}

/// `position` is a whole number.
HWY_INLINE Vec entry_at(const double* table, Vec position) {
  const auto index = hn::DemoteTo(hn::Rebind<std::int32_t, Tag>{}, position);
  return hn::GatherIndex(Tag{}, table, hn::PromoteTo(hn::RebindToSigned<Tag>{}, index));
}

void weight_of_rank(std::span<const double> weights, const Row* values, std::size_t n, Row& out) {
  for (std::size_t p = 0; p < block_paths; p += lanes) {
    const Vec own = load(&values[n][p]);
    Vec rank = splat(0);
    for (std::size_t m = 0; m < n; ++m) rank += hn::IfThenElseZero(load(&values[m][p]) >= own, splat(1));
    for (std::size_t m = n + 1; m < weights.size(); ++m)
      rank += hn::IfThenElseZero(load(&values[m][p]) > own, splat(1));
    store(entry_at(weights.data(), rank), &out[p]);
  }
}

void interpolate(std::span<const double> table, double reach, const Row& x, Row& out) {
  const auto cells = static_cast<double>(table.size() - 1);
  const Vec per_unit = splat(cells / (2 * reach));
  for (std::size_t p = 0; p < block_paths; p += lanes) {
    const Vec position = hn::Min(hn::Max((load(&x[p]) + splat(reach)) * per_unit, splat(0)), splat(cells));
    const Vec cell = hn::Min(hn::Floor(position), splat(cells - 1));
    const Vec left = entry_at(table.data(), cell);
    store(hn::MulAdd(position - cell, entry_at(table.data() + 1, cell) - left, left), &out[p]);
  }
}

void survive(double rate, const Row& before, const Row& after, Row& out) {
  const Vec negligible = splat(37);  // 1 - exp(-37) is 1 in double precision.
  for (std::size_t p = 0; p < block_paths; p += lanes) {
    const auto inside = hn::Min(load(&before[p]), load(&after[p])) > splat(0);
    const Vec exponent = hn::IfThenElse(inside, load(&before[p]) * load(&after[p]) * splat(rate), negligible);
    Vec survival = hn::IfThenElseZero(inside, load(&out[p]));
    if (!hn::AllFalse(Tag{}, exponent < negligible))
      survival = hn::NegMulAdd(survival, hn::Exp(Tag{}, hn::Neg(hn::Min(exponent, negligible))), survival);
    store(survival, &out[p]);
  }
}

BandSums band(const Row& weight, const Row& value, double low, double high, Row& out) {
  Vec weights = splat(0);
  Vec products = splat(0);
  for (std::size_t p = 0; p < block_paths; p += lanes) {
    const Vec u = load(&value[p]);
    const auto inside = hn::And(u >= splat(low), u < splat(high));
    const Vec taken = hn::IfThenElseZero(inside, load(&weight[p]));
    weights += taken;
    products += hn::IfThenElseZero(inside, taken * u);
    store(taken, &out[p]);
  }
  return {sum_of_lanes(weights), sum_of_lanes(products)};
}

double take(const Row& survival, Row& weight, Row& out) {
  Vec sum = splat(0);
  for (std::size_t p = 0; p < block_paths; p += lanes) {
    const Vec kept = load(&weight[p]) * load(&survival[p]);
    const Vec taken = load(&weight[p]) - kept;
    store(kept, &weight[p]);
    store(taken, &out[p]);
    sum += taken;
  }
  return sum_of_lanes(sum);
}

RowKernels all_row_kernels() {
  return {normals,   part,     fill,           affine,      add,     multiply, divide, exponential,
          logarithm, raise_to, weight_of_rank, interpolate, survive, band,     take};
}

}  // namespace wicker::pricing::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wicker::pricing::simulation {

RowKernels row_kernels(multigrid::InstructionSet set) { return WICKER_DISPATCH(set, all_row_kernels)(); }

}  // namespace wicker::pricing::simulation
#endif
