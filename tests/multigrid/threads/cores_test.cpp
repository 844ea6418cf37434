#include "multigrid/threads/cores.hpp"

#include <doctest/doctest.h>
#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <future>
#include <map>

namespace wicker::multigrid {
namespace {

/// The quota on a machine with these groups, and these files under /sys/fs/cgroup; 0 for none.
int quota_with(const std::string& groups, const std::map<std::string, std::string>& files) {
  const auto root = std::filesystem::temp_directory_path() / ("wicker-quota-" + std::to_string(getpid()));
  const auto save = [&](const std::filesystem::path& name, const std::string& text) {
    std::filesystem::create_directories(root / name.parent_path());
    std::ofstream(root / name) << text << '\n';
  };
  save("proc/self/cgroup", groups);
  for (const auto& [name, text] : files) save("sys/fs/cgroup/" + name, text);
  const int quota = cpu_quota(root).value_or(0);
  std::filesystem::remove_all(root);
  return quota;
}

TEST_CASE("the CPU quota is the tightest of a group and its ancestors") {
  CHECK(quota_with("", {}) == 0);
  CHECK(quota_with("0::/", {{"cpu.max", "max 100000"}}) == 0);
  CHECK(quota_with("0::/", {{"cpu.max", "250000 100000"}}) == 3);
  CHECK(quota_with("0::/", {{"cpu.max", "10000 100000"}}) == 1);
  CHECK(quota_with("0::/pods/a:b/c", {{"pods/cpu.max", "800000 100000"},
                                      {"pods/a:b/cpu.max", "400000 100000"},
                                      {"pods/a:b/c/cpu.max", "max 100000"},
                                      {"other/cpu.max", "100000 100000"}}) == 4);

  const std::string version_1 = "5:cpuset:/\n4:cpu,cpuacct:/docker/1f\n0::/";
  CHECK(quota_with(version_1, {{"cpu/cpu.cfs_quota_us", "-1"}, {"cpu/cpu.cfs_period_us", "100000"}}) == 0);
  CHECK(quota_with(version_1, {{"cpu/cpu.cfs_quota_us", "100000"}, {"cpu/cpu.cfs_period_us", "50000"}}) == 2);
}

TEST_CASE("OMP_NUM_THREADS sets the cores, and otherwise the thread's affinity limits them") {
  const auto on_one_core = [] {
    cpu_set_t core{};
    CPU_SET(sched_getcpu(), &core);
    sched_setaffinity(0, sizeof core, &core);
    return cores_granted();
  };
  for (const auto& [text, cores] : std::map<std::string, int>{{"5", 5}, {"3,2", 3}, {"many", 1}, {"-2", 1}}) {
    setenv("OMP_NUM_THREADS", text.c_str(), 1);
    CHECK(std::async(std::launch::async, on_one_core).get() == cores);
  }
  unsetenv("OMP_NUM_THREADS");
}

}  // namespace
}  // namespace wicker::multigrid
