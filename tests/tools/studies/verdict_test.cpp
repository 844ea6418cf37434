#include <limits>

#include <doctest/doctest.h>

#include "tools/validate/presentation.hpp"

namespace wicker::tools::validate {
namespace {

Section judged(double computed) {
  const auto rows = printed_rows(
      "measure,printed,tolerance,recomputed,erratum\n"
      "sound,0.25,0.01,,\n"
      "misprinted,0.25,0.01,0.52,swapped digits\n"
      "costly,0.25,0.01,,\n");
  return {"", "",
          recompute(
              rows, [](auto&) { return "setting"; },
              [=](auto&) {
                return Measures{{"sound", computed}, {"misprinted", computed}};
              })};
}

TEST_CASE("a figure agrees only within its tolerance, and an erratum excuses only its own value") {
  CHECK(judged(0.259).figures[0].verdict() == Verdict::agrees);
  CHECK(judged(0.261).figures[0].verdict() == Verdict::disagrees);
  CHECK(judged(0.525).figures[1].verdict() == Verdict::erratum);
  CHECK(judged(0.25).figures[1].verdict() == Verdict::disagrees);
  CHECK(judged(0.25).figures[2].verdict() == Verdict::skipped);
  CHECK(judged(std::numeric_limits<double>::quiet_NaN()).count(Verdict::disagrees) == 2);
  CHECK(Figure{.printed = "1", .computed = 1, .converged = false}.verdict() == Verdict::disagrees);
}

TEST_CASE("one disagreement fails the whole validation") {
  CHECK(count_all({judged(0.25)}, Verdict::disagrees) == 1);
  CHECK(summary_text({judged(0.25)}).find("FAILED") != std::string::npos);
}

}  // namespace
}  // namespace wicker::tools::validate
