// Include before Highway. The kernels keep vectors in arrays, which the scalable instruction sets forbid, and
// SSSE3 and AVX3_DL add nothing for doubles.
#pragma once

#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
