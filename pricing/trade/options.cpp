#include "pricing/trade/checked_trade.hpp"
#include "pricing/trade/field.hpp"
#include "pricing/trade/limits.hpp"

namespace wicker::pricing {
namespace {

constexpr double min_tolerance = 1e-8;
constexpr double max_tolerance = 0.5;
constexpr int max_threads = 4096;
constexpr int max_fixed_steps = 10'000'000;

void check_fixed_grid(const Options& options) {
  const Field grid("grid");
  if (options.grid.size() > max_assets) {
    grid.refuse("{} axes are more than the limit of {}", options.grid.size(), max_assets);
  }
  for (const int cells : options.grid) {
    if (cells < 0 || cells % 2 != 0) {
      grid.refuse("an axis needs an even number of cells, or 0 to freeze it, but has {}", cells);
    }
  }
  const Field steps("steps");
  if (options.steps < 0 || options.steps > max_fixed_steps) {
    steps.refuse("must be from 1 to {}, or 0 to choose from the grid, but is {}", max_fixed_steps,
                 options.steps);
  }
  if (options.steps > 0 && options.grid.empty()) steps.refuse("applies only to a fixed grid; give grid too");
}

}  // namespace

void check_options(const Options& options) {
  // Each test is written so that NaN fails it.
  if (!(options.tolerance >= min_tolerance && options.tolerance <= max_tolerance)) {
    Field("tolerance")
        .refuse("must be from {} to {}, but is {}", min_tolerance, max_tolerance, options.tolerance);
  }
  if (!(options.max_seconds > 0))
    Field("max_seconds").refuse("must be positive, but is {}", options.max_seconds);
  if (options.max_memory == 0) Field("max_memory").refuse("must be positive");
  if (options.threads < 0 || options.threads > max_threads) {
    Field("threads").refuse("must be from 1 to {}, or 0 for every core, but is {}", max_threads,
                            options.threads);
  }
  if (options.order != 2 && options.order != 4)
    Field("order").refuse("must be 2 or 4, but is {}", options.order);
  check_fixed_grid(options);
  if (options.method == Method::simulation && !options.grid.empty())
    Field("method").refuse("a simulation takes no grid and no steps");
}

}  // namespace wicker::pricing
