// Chooses among the copies of a function that Highway compiled. Highway's own dispatch would load its shared
// library, which in version 1.0.3 spends 5 ms calibrating a timer whenever a program starts.
#pragma once

#include <array>

namespace wicker::multigrid {

enum class InstructionSet { baseline, sse4, avx2, avx512 };

/// The machine also has all the sets before this one.
[[nodiscard]] inline InstructionSet best_instruction_set() {
#if defined(__x86_64__) || defined(__i386__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("sse4.2")) return InstructionSet::baseline;
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
    return InstructionSet::sse4;
  }
  const bool wide = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512bw");
  return wide ? InstructionSet::avx512 : InstructionSet::avx2;
#else
  return InstructionSet::baseline;
#endif
}

/// `copies` has one function per instruction set, or null where none was compiled.
template <class Function>
[[nodiscard]] Function copy_for(InstructionSet set, const std::array<Function, 4>& copies) {
  auto index = static_cast<std::size_t>(set);
  while (copies[index] == nullptr) --index;
  return copies[index];
}

}  // namespace wicker::multigrid

/// The copy of a function for an instruction set. Use it under HWY_ONCE, in the namespace around
/// HWY_NAMESPACE.
#define WICKER_DISPATCH(set, function)                                                            \
  ::wicker::multigrid::copy_for<decltype(&HWY_STATIC_DISPATCH(function))>(                        \
      set, {&HWY_STATIC_DISPATCH(function), HWY_CHOOSE_SSE4(function), HWY_CHOOSE_AVX2(function), \
            HWY_CHOOSE_AVX3(function)})
