// What a price costs on one thread.
#include <fmt/format.h>

#include "pricing/engine.hpp"
#include "tools/benchmark/pricing/sections.hpp"

namespace wicker::tools::pricing_benchmark {
namespace {

/// Every Greek but gamma.
GreekSet first_order_greeks() {
  GreekSet greeks = GreekSet::all();
  greeks.gamma = false;
  return greeks;
}

}  // namespace

void compare_with_budgets(bool quick) {
  const Yardstick yardstick = measure_yardstick(quick);
  print_heading(
      "The benchmark trades",
      fmt::format(
          "Automatic grids on one thread, error estimate included. The time is the mean over a book of "
          "variants, whose spots differ by up to 1%. The error is that of the trade itself, against a "
          "reference that has its own uncertainty. One yardstick is QuantLib's Fd2d engine at "
          "100×100×50 on american-put-2: {}, for an error of {}.",
          duration(yardstick.seconds), small_number(yardstick.error)),
      {"Trade", "Tolerance", "Error", "Estimate", "Reference to", "Book", "Converged", "Time", "Yardsticks",
       "Budget", "Met"});
  for (const Reference& row : references()) {
    const Options options{.tolerance = row.tolerance, .threads = 1, .max_seconds = quick ? 1.0 : 20.0};
    const Result own = price(row.trade, options);
    const int size = quick ? 1 : static_cast<int>(std::clamp(0.5 / own.seconds, 3.0, 200.0));
    int converged = 0;
    const double seconds = wall_seconds(quick ? 0 : 1.5, [&] {
      converged = 0;
      for (int n = 0; n < size; ++n) converged += price(variant(row.trade, n), options).converged ? 1 : 0;
    });
    const double yardsticks = seconds / size / yardstick.seconds;
    const bool is_accurate =
        converged == size && row.error_of(own.price) <= row.tolerance + row.accuracy / row.price;
    print_row({row.trade.id, fmt::format("{:.0e}", row.tolerance), small_number(row.error_of(own.price)),
               estimate(own), small_number(row.accuracy / row.price), std::to_string(size),
               std::to_string(converged), duration(seconds / size), ratio(yardsticks), ratio(row.budget),
               is_accurate && yardsticks <= row.budget ? "yes" : "NO"});
  }
}

void compare_with_simulation(bool quick) {
  print_heading(
      "Notes, against the simulation",
      "Both of wicker's methods on one thread, to the same tolerance and the same aims for the Greeks. "
      "First order is every Greek but gamma. A star marks a run that missed a target or an aim.",
      {"Trade", "Outputs", "Grid", "Simulation", "Ratio"});
  for (const Reference& row : references()) {
    if (row.trade.type != OptionType::note || (quick && row.trade.spots.size() > 2)) continue;
    for (const GreekSet& greeks : {GreekSet{}, first_order_greeks()}) {
      std::vector<std::string> cells{row.trade.id, greeks.any() ? "first order" : "price"};
      std::vector<double> seconds;
      for (const Method method : {Method::grid, Method::simulation}) {
        const Options options{.tolerance = row.tolerance,
                              .greeks = greeks,
                              .threads = 1,
                              .max_seconds = quick ? 0.2 : 20.0,
                              .method = method};
        Result result;
        seconds.push_back(wall_seconds(quick ? 0 : 0.5, [&] { result = price(row.trade, options); }));
        cells.push_back(duration(seconds.back()) + (result.warnings.empty() ? "" : " *"));
      }
      cells.push_back(ratio(seconds[1] / seconds[0]));
      print_row(cells);
    }
  }
}

void measure_assets(bool quick) {
  print_heading(
      "Many assets",
      "An at-the-money American put on equal weights, with vols from 20% to 40% and correlations of 0.4, "
      "to 1e-3 on one thread. The power is that of the number of assets by which time grew from the "
      "row before. Memory is the rise of the resident set.",
      {"Assets", "Price", "Estimate", "Grids", "Time", "Power", "Peak memory, MB"});
  double assets_before = 0;
  double seconds_before = 0;
  for (const int assets : quick ? std::vector{3, 10} : std::vector{10, 30, 100}) {
    const Trade trade = american_put(assets);
    const Options options{.tolerance = 1e-3, .threads = 1, .max_seconds = quick ? 1.0 : 20.0};
    pricing::Explanation explanation;
    const double bytes =
        peak_bytes([&] { (void)pricing::price(trade, options, {.explanation = &explanation}); });
    Result result;
    const double seconds = wall_seconds(quick ? 0 : 1, [&] { result = price(trade, options); });
    print_row({std::to_string(assets), fmt::format("{:.3f}", result.price), estimate(result),
               std::to_string(explanation.grids.size()), duration(seconds),
               assets_before > 0 ? fmt::format("{:.1f}", std::log(seconds / seconds_before) /
                                                             std::log(assets / assets_before))
                                 : "",
               fmt::format("{:.1f}", 1e-6 * bytes)});
    assets_before = assets;
    seconds_before = seconds;
  }
}

void measure_greeks(bool quick) {
  print_heading(
      "The cost of Greeks",
      "The put of \"Many assets\" on one thread, as a multiple of the time for the price alone. First "
      "order is every Greek but gamma.",
      {"Assets", "Tolerance", "Estimate", "Price alone", "First order", "All Greeks", "Warnings"});
  for (const int assets : quick ? std::vector{2} : std::vector{2, 4, 10, 30}) {
    const Trade trade = american_put(assets);
    const double tolerance = assets < 10 ? 1e-4 : 1e-3;
    Result result;
    std::size_t warnings = 0;
    const auto seconds = [&](const GreekSet& greeks) {
      const Options options{.tolerance = tolerance, .greeks = greeks, .threads = 1, .max_seconds = 20};
      const double best = wall_seconds(quick ? 0 : 0.5, [&] { result = price(trade, options); });
      warnings += result.warnings.size();
      return best;
    };
    const double alone = seconds({});
    print_row({std::to_string(assets), fmt::format("{:.0e}", tolerance), estimate(result), duration(alone),
               ratio(seconds(first_order_greeks()) / alone), ratio(seconds(GreekSet::all()) / alone),
               std::to_string(warnings)});
  }
}

void measure_march_memory(bool quick) {
  print_heading("Memory of an American march",
                "Four steps on one fixed grid. Memory is the rise of the resident set.",
                {"Trade", "Grid", "Unknowns", "Bytes per unknown"});
  const std::vector<std::pair<std::string, std::vector<int>>> cases{
      {"american-put-2", quick ? std::vector{128, 32} : std::vector{1024, 256}},
      {"american-spread-3", quick ? std::vector{64, 16, 16} : std::vector{256, 64, 64}},
      {"american-min-3", std::vector(3, quick ? 32 : 128)}};
  for (const auto& row : cases) {
    const Trade trade = reference(row.first).trade;
    double unknowns = 0;
    const double bytes = peak_bytes([&] {
      unknowns =
          pricing::solve_fixed_grid(trade, {.threads = 1, .grid = row.second, .steps = 4}).value().unknowns;
    });
    print_row({row.first, grid_name(row.second), fmt::format("{:.2g}", unknowns),
               fmt::format("{:.1f}", bytes / unknowns)});
  }
}

void compare_solvers(bool quick) {
  print_heading(
      "What the method buys in pricing",
      "Automatic grids on one thread, with one part of the multigrid taken away. Cycles are per time "
      "step, weighted by the work of each grid.",
      {"Trade", "Tolerance", "Solver", "Error", "Estimate", "Cycles", "Time", "Time over default"});
  const std::vector<std::pair<std::string, pde::SolverChoice>> solvers{
      {"default", pde::SolverChoice::tuned},
      {"ω = 1", pde::SolverChoice::unit_omega},
      {"full coarsening", pde::SolverChoice::full_coarsening},
      {"smoother alone", pde::SolverChoice::smoother_only}};
  std::vector<std::pair<std::string, double>> cases{{"american-put-2", 1e-4}};
  if (!quick)
    cases.insert(cases.end(),
                 {{"american-put-4", 1e-4}, {"american-min-3", 1e-4}, {"note-3-continuous", 3e-4}});
  for (const auto& [id, tolerance] : cases) {
    const Reference row = reference(id);
    const Options options{.tolerance = tolerance, .threads = 1, .max_seconds = 3};
    double default_seconds = 0;
    for (const auto& solver : solvers) {
      pricing::Explanation explanation;
      const Result result =
          pricing::price(row.trade, options, {.explanation = &explanation, .solver = solver.second});
      const double seconds = wall_seconds(
          quick ? 0 : 0.3, [&] { (void)pricing::price(row.trade, options, {.solver = solver.second}); });
      if (default_seconds == 0) default_seconds = seconds;
      double work = 0;
      double cycles = 0;
      for (const pricing::GridReport& grid : explanation.grids) {
        work += grid.unknowns * grid.steps;
        cycles += grid.unknowns * grid.steps * grid.cycles_per_step;
      }
      print_row({id, fmt::format("{:.0e}", tolerance), solver.first, small_number(row.error_of(result.price)),
                 estimate(result), ratio(cycles / work), duration(seconds),
                 ratio(seconds / default_seconds)});
    }
  }
}

}  // namespace wicker::tools::pricing_benchmark
