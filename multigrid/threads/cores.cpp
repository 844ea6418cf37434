#include "multigrid/threads/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <thread>
#include <vector>

// Null unless the host links an OpenMP runtime.
extern "C" {
[[gnu::weak]] int omp_in_parallel();
[[gnu::weak]] int omp_get_max_threads();
[[gnu::weak]] int omp_get_num_places();
[[gnu::weak]] int omp_get_place_num_procs(int place);
[[gnu::weak]] void omp_get_place_proc_ids(int place, int* ids);
}

namespace wicker::multigrid {
namespace {

/// Empty unless the host's OpenMP binds threads.
cpu_set_t openmp_places() {
  cpu_set_t cores{};
  const int places = omp_get_num_places != nullptr ? omp_get_num_places() : 0;
  for (int place = 0; place < places; ++place) {
    std::vector<int> ids(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, ids.data());
    for (const int id : ids) CPU_SET(id, &cores);
  }
  return cores;
}

int allowed_cores() {
  cpu_set_t cores = openmp_places();
  if (CPU_COUNT(&cores) > 0 || sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

/// 0 if it is unset or no count. Of a list such as "4,2", the first entry is for the outermost team.
int threads_in_environment() {
  constexpr long most = 4096;
  const char* text = std::getenv("OMP_NUM_THREADS");
  return text == nullptr ? 0 : static_cast<int>(std::clamp(std::strtol(text, nullptr, 10), 0L, most));
}

/// Without a limit the quota reads "max" in version 2, and -1 in version 1.
std::optional<int> quota_of_group(const std::string& folder, bool is_version_2) {
  double quota = 0;
  double period = 0;
  if (is_version_2) {
    std::ifstream(folder + "/cpu.max") >> quota >> period;
  } else if (std::ifstream(folder + "/cpu.cfs_quota_us") >> quota; quota > 0) {
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(std::min<double>(std::ceil(quota / period), CPU_SETSIZE));
}

}  // namespace

// Each line reads "number:controllers:/group", with no controllers in version 2. The group's ancestors limit
// it too, and a container may see its own group at the top.
std::optional<int> cpu_quota(const std::string& root) {
  std::optional<int> tightest;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 && (',' + controllers + ',').find(",cpu,") == std::string::npos) continue;
    const std::string top = root + (is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
    if (!group.ends_with('/')) group += '/';
    for (std::size_t end = group.find('/'); end != std::string::npos; end = group.find('/', end + 1)) {
      if (const std::optional<int> quota = quota_of_group(top + group.substr(0, end), is_version_2))
        tightest = std::min(*quota, tightest.value_or(*quota));
    }
  }
  return tightest;
}

int cores_granted() {
  if (omp_in_parallel != nullptr && omp_in_parallel() != 0) return 1;
  const int by_host = omp_get_max_threads != nullptr ? omp_get_max_threads() : 0;
  if (const int named = threads_in_environment(); named > 0) return by_host > 0 ? by_host : named;
  static const int quota = cpu_quota().value_or(CPU_SETSIZE);
  return std::min({allowed_cores(), quota, by_host > 0 ? by_host : quota});
}

void spread_over_openmp_places() {
  const cpu_set_t cores = openmp_places();
  if (CPU_COUNT(&cores) > 0) sched_setaffinity(0, sizeof cores, &cores);
}

}  // namespace wicker::multigrid
