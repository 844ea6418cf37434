// Tables 6.1, 6.3 and 6.4 of bin Zubair, Oosterlee and Wienands, on grids that take moments.
#include <doctest/doctest.h>

#include "tools/commands/validate/published_data.hpp"
#include "tools/commands/validate/tables.hpp"

namespace wicker::tools::validate {
namespace {

/// The figures that came from running the multigrid. None of the table's figures may disagree.
int runs_that_agree(const std::string& table) {
  int runs = 0;
  for (const Figure& figure : cycle_figures(table, {.threads = 1, .most_unknowns = 1.3e5})) {
    CHECK_MESSAGE(figure.verdict() != Verdict::disagrees, figure.setting, ": ", figure.measure);
    if (figure.measure == "q" && figure.computed) ++runs;
  }
  return runs;
}

TEST_CASE("the analysis of every grid, and the cycles on the small ones") {
  CHECK(runs_that_agree("6.1") >= 16);
  CHECK(runs_that_agree("6.3") >= 20);
  CHECK(runs_that_agree("6.4") == 0);
}

TEST_CASE("the grid of Table 6.4, with half the cells on every axis, converges at least as fast as printed") {
  int runs = 0;
  for (const PrintedRow& row : printed_rows(embedded::cycles, "6.4")) {
    if (row.text("measure") != "q") continue;
    multigrid::Experiment experiment = experiment_of(row, 1);
    for (int& cells : experiment.cells) cells /= 2;
    const multigrid::ExperimentResult result = run_experiment(experiment);
    const double expected = std::stod(row.text(row.text("recomputed").empty() ? "printed" : "recomputed"));
    CHECK(result.converged);
    CHECK(result.q <= expected + std::stod(row.text("tolerance")));
    ++runs;
  }
  CHECK(runs == 8);
}

}  // namespace
}  // namespace wicker::tools::validate
