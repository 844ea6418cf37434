#include "multigrid/threads/team.hpp"

#include <doctest/doctest.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <future>
#include <stdexcept>
#include <vector>

#include "multigrid/cycle/parallel.hpp"

namespace wicker::multigrid {
namespace {

int members_in_team_of(int threads) {
  std::atomic<int> members = 0;
  run_team(threads, [&](const Member& member) {
    member.wait_for_team();
    ++members;
  });
  return members;
}

TEST_CASE("no member passes the barrier before all have reached it") {
  for (const int threads : {1, 4, 2, 3}) {
    std::atomic<int> arrivals = 0;
    std::atomic<int> faults = 0;
    run_team(threads, [&](const Member& member) {
      for (int round = 1; round <= 20; ++round) {
        ++arrivals;
        member.wait_for_team();
        if (arrivals != round * threads) ++faults;
        member.wait_for_team();
      }
    });
    CHECK(arrivals == 20 * threads);
    CHECK(faults == 0);
  }
}

TEST_CASE("each job runs once, and only thread 0 is the caller") {
  const std::thread::id caller = std::this_thread::get_id();
  for (const int threads : {0, 1, 3}) {
    std::vector<int> runs(100);
    run_jobs(runs.size(), threads, [&](std::size_t job, int thread) {
      if ((thread == 0) == (std::this_thread::get_id() == caller)) ++runs[job];
    });
    CHECK(runs == std::vector(100, 1));
  }
}

TEST_CASE("what a member throws reaches the caller, and the next team works") {
  for (const int thrower : {0, 2}) {
    const auto work = [&](const Member& member) {
      if (member.thread == thrower) throw std::range_error("thrown");
    };
    CHECK_THROWS_AS(run_team(3, work), std::range_error);
    CHECK(members_in_team_of(3) == 3);
  }
}

TEST_CASE("teams do not multiply") {
  std::atomic<int> total = 0;
  run_team(3, [&](const Member&) { total += members_in_team_of(4) * default_threads(); });
  CHECK(total == 3);
}

TEST_CASE("a forked child starts its own team") {
  REQUIRE(members_in_team_of(3) == 3);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(members_in_team_of(3));
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK(WEXITSTATUS(status) == 3);
  CHECK(members_in_team_of(3) == 3);
}

TEST_CASE("a team that is refused threads works with those that it has") {
  const auto with_one_worker = [] {
    members_in_team_of(2);
    pthread_attr_t usual;
    pthread_attr_t impossible;
    pthread_getattr_default_np(&usual);
    pthread_attr_init(&impossible);
    pthread_attr_setstacksize(&impossible, std::size_t{1} << 60U);
    pthread_setattr_default_np(&impossible);
    const int members = members_in_team_of(5);
    pthread_setattr_default_np(&usual);
    return members;
  };
  CHECK(std::async(std::launch::async, with_one_worker).get() == 2);
}

}  // namespace
}  // namespace wicker::multigrid
