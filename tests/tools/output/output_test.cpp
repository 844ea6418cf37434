#include <algorithm>
#include <limits>

#include <doctest/doctest.h>

#include "tools/book/results/formats.hpp"
#include "tools/output/columns.hpp"
#include "tools/output/digits.hpp"

namespace wicker::tools {
namespace {

TEST_CASE("a price has no more digits than its estimate supports") {
  CHECK(supported_digits(6.229841, 0.0004) == "6.2298");
  CHECK(supported_digits(6.229841, 0.00096) == "6.230");
  CHECK(supported_digits(12345.6, 30) == "12350");
  CHECK(supported_digits(-1e-9, 1e-4) == "0.0000");
  CHECK(supported_digits(5.858238e-9, 4e-13) == "5.8582e-09");
  CHECK(supported_digits(20, 0) == "20");
  CHECK(error_digits(0.00031) == "0.0004");
  CHECK(error_digits(0.0003) == "0.0003");
  CHECK(error_digits(2.1e-9) == "3e-09");
}

TEST_CASE("users' text stays text") {
  CHECK(csv_text("=1+1") == "'=1+1");
  CHECK(csv_text(" @SUM(A1)") == "' @SUM(A1)");
  CHECK(csv_text("a,\"b\"\n") == R"("a,""b""\n")");
  CHECK(csv_text("desk-7") == "desk-7");
  CHECK(to_json("é\"\\\n\x01") == R"("é\"\\\n\u0001")");
  CHECK(printable("\x1B[2J\xFF") == "\\u001b[2J\uFFFD");
}

TEST_CASE("what is not finite is never printed as a number") {
  CHECK(to_json(std::vector{0.1, -0.0, unset}) == "[0.1, 0, null]");
  CHECK(csv_number(std::numeric_limits<double>::infinity()).empty());
}

TEST_CASE("columns line up on a terminal") {
  CHECK(aligned_table({{"id", "price"}, {"日本", "1"}, {"é", "22"}}) ==
        "id    price\n日本      1\né        22\n");
}

TEST_CASE("an explanation of thousands of grids fits a screen") {
  pricing::Explanation explanation{std::vector(100, std::vector(100, 0.1)), {}};
  for (std::size_t k = 0; k < 5000; ++k) {
    pricing::GridReport& grid = explanation.grids.emplace_back();
    grid.cells.resize(100);
    grid.cells[0] = 64;
    grid.cells[1 + k % 99] = 4;
    grid.unknowns = double(k);
    grid.steps = 8;
    grid.cycles_per_step = 2;
  }
  const std::string text = explanation_text({.spots = std::vector(100, 1.0)}, {.explanation = explanation});
  CHECK(std::count(text.begin(), text.end(), '\n') < 40);
  CHECK(text.find("Grids: 5000") != std::string::npos);
  CHECK(text.find("1:64 51:4") != std::string::npos);
}

TEST_CASE("the worst exit status wins") {
  using enum ExitStatus;
  CHECK(worse(success, not_converged) == not_converged);
  CHECK(worse(not_converged, bad_input) == bad_input);
  CHECK(worse(bad_input, success) == bad_input);
  CHECK(worse(failure, bad_input) == failure);
}

}  // namespace
}  // namespace wicker::tools
