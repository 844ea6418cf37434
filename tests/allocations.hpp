#pragma once

#include <atomic>

namespace wicker {

/// Calls of operator new so far, in a test program that links allocations.cpp.
inline std::atomic<long> allocations = 0;

}  // namespace wicker
