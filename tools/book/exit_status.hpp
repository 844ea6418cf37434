#pragma once

namespace wicker::tools {

enum class ExitStatus { success = 0, failure = 1, bad_input = 2, not_converged = 3 };

/// A failure outweighs bad input, which outweighs a missed tolerance.
[[nodiscard]] constexpr ExitStatus worse(ExitStatus a, ExitStatus b) {
  return a == ExitStatus::success || (b != ExitStatus::success && b < a) ? b : a;
}

}  // namespace wicker::tools
