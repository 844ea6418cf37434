#include <doctest/doctest.h>

#include "tools/book/results/formats.hpp"

namespace wicker::tools {
namespace {

TEST_CASE("the method, a note's outlook and the fits of surfaces show in JSON and in the table") {
  const Trade trade{.id = "a", .spots = {1, 2}, .names = {"Ash", "Oak\x1B"}};
  const Outcome outcome{.result = {.price = 1,
                                   .error_estimate = 1e-4,
                                   .converged = true,
                                   .method = Method::simulation,
                                   .outlook = NoteOutlook{{0.5, 1}, {0, 0.25}, 0.125, 0.75},
                                   .surface_fits = {{1, 0.01, 0.02}}}};
  CHECK(
      json_result(trade, outcome, {}, "")
          .ends_with(
              R"("method": "simulation", "outlook": {"call_times": [0.5, 1], "call_probabilities": [0, 0.25], )"
              R"("knock_in_probability": 0.125, "expected_life": 0.75}, )"
              R"("surface_fits": [{"asset": 1, "rms_error": 0.01, "max_error": 0.02}]})"
              "\n"));
  const std::string table = table_result(trade, outcome, {}, {});
  for (const char* words :
       {"by simulation", "0.75 years", "12.50%", "called at 1 ", "25.00%", "Oak", "2.00%"}) {
    CHECK_MESSAGE(table.find(words) != std::string::npos, table, " lacks ", words);
  }
  CHECK(table.find("called at 0.5") == std::string::npos);
  CHECK(table.find('\x1B') == std::string::npos);
}

}  // namespace
}  // namespace wicker::tools
