// How much of the machine the host process has been given.
#pragma once

#include <optional>
#include <string>

namespace wicker::multigrid {

/// OMP_NUM_THREADS if it is set. Otherwise the cores that this thread may run on, within the CPU quota and
/// the host's own setting for OpenMP. Inside an OpenMP region it is 1.
[[nodiscard]] int cores_granted();

/// The tightest CPU quota of this process's control groups, version 1 or 2, in cores and rounded up. `root`
/// is the folder that holds proc/ and sys/.
[[nodiscard]] std::optional<int> cpu_quota(const std::string& root = "");

/// OMP_PROC_BIND binds a host's first thread to one place, and new threads inherit that. This frees the
/// calling thread to run on all the places.
void spread_over_openmp_places();

}  // namespace wicker::multigrid
