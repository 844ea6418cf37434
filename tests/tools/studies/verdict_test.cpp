#include <limits>

#include <doctest/doctest.h>

#include "tools/commands/validate/presentation.hpp"

namespace wicker::tools::validate {
namespace {

Section judged(double computed) {
  const auto rows = printed_rows(
      "measure,printed,tolerance,recomputed,erratum\n"
      "sound,0.25,0.01,,\n"
      "misprinted,0.25,0.01,0.52,swapped digits\n"
      "costly,0.25,0.01,,\n"
      "unexplained,0.25,0.01,0.52,not reproduced; no reason is known\n");
  return {"", "",
          recompute(
              rows, [](auto&) { return "setting"; },
              [=](auto&) {
                return Measures{{"sound", computed},
                                {"misprinted", computed},
                                {"costly", std::nullopt},
                                {"unexplained", computed}};
              })};
}

TEST_CASE("a figure agrees only within its tolerance, and an erratum excuses only its own value") {
  CHECK(judged(0.259).figures[0].verdict() == Verdict::agrees);
  CHECK(judged(0.261).figures[0].verdict() == Verdict::disagrees);
  CHECK(judged(0.525).figures[1].verdict() == Verdict::erratum);
  CHECK(judged(0.525).figures[3].verdict() == Verdict::not_reproduced);
  CHECK(judged(0.25).figures[1].verdict() == Verdict::disagrees);
  CHECK(judged(0.25).figures[2].verdict() == Verdict::skipped);
  CHECK(judged(std::numeric_limits<double>::quiet_NaN()).count(Verdict::disagrees) == 3);
  CHECK(Figure{.printed = "1", .computed = 1, .failed = true}.verdict() == Verdict::disagrees);
}

TEST_CASE("a measure that nothing computes disagrees") {
  const auto rows = printed_rows("measure,printed,tolerance,recomputed,erratum\nqq,0.25,0.01,,\n");
  const Figure figure = recompute(
                            rows, [](auto&) { return "setting"; },
                            [](auto&) {
                              return Measures{{"q", 0.25}};
                            })
                            .at(0);
  CHECK(figure.verdict() == Verdict::disagrees);
  CHECK(figure.note == "unknown measure");
}

TEST_CASE("a disagreement fails the whole validation") {
  CHECK(count_all({judged(0.25)}, Verdict::disagrees) == 2);
  CHECK(summary_text({judged(0.25)}).find("FAILED") != std::string::npos);
}

}  // namespace
}  // namespace wicker::tools::validate
