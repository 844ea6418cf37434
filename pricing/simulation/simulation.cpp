#include "pricing/simulation/simulation.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <deque>
#include <limits>
#include <string>
#include <utility>

#include "pricing/contract/contract.hpp"
#include "pricing/simulation/error_bounds.hpp"
#include "pricing/simulation/greeks/differences.hpp"

namespace wicker::pricing {
namespace simulation {
namespace {

/// Student's t with 15 degrees of freedom exceeds this with the chance 0.12%. The rest of 0.3% allows for
/// stopping when the estimate happens to be small.
constexpr double standard_errors = 4;
/// Twice the paths are not believed to cut the standard error to less than this share.
constexpr double least_noise_ratio = 0.5;
/// The steps are halved once their bias is seen to exceed this share of the target.
constexpr double bias_share = 0.4;
/// It is seen once it is this many of its own standard errors, and this share of the price's noise.
constexpr double bias_standard_errors = 2;
constexpr double least_bias_in_noise = 0.125;
constexpr std::size_t most_steps = std::size_t{1} << 15;
/// Where steps are not exact, the same paths are walked on this many meshes, each with twice the steps of the
/// last.
constexpr int compared_meshes = 3;

/// Doubles the paths, or halves the steps, until the estimate is within the target.
class Refinement {
 public:
  Refinement(const CheckedTrade& trade, const pde::Timeline& timeline, const Options& options)
      : market_{trade},
        bias_per_change_(bias_per_change(trade, timeline)),
        tolerance_(options.tolerance),
        max_bytes_(static_cast<double>(options.max_memory)) {
    const Loadings loadings = loadings_of(trade, trade.correlation);
    for (int halvings = 0; halvings < (steps_are_exact(trade, timeline) ? 1 : compared_meshes); ++halvings)
      walks_.push_front({{trade, timeline, mesh_of(trade, timeline, halvings), loadings}, {}});
    if (scenario_bytes(setting()) > max_bytes_)
      throw InputError("max_memory", "too little memory to simulate this trade");
  }

  /// `progress` and `tallies` always hold the best so far.
  Ending run(Sampler& sampler, Progress& progress, std::vector<double>& tallies) {
    for (std::uint32_t blocks = 1;;) {
      for (Walk& walk : walks_) {
        if (!sampler.extend(walk.setting, market_, blocks, walk.sample)) return Ending::time_limit;
        if (std::isinf(progress.error_estimate)) progress.price = walks_[0].sample.price().mean();
      }

      const Assessment now = assess();
      // An option is worth at least nothing, which the correction of the bias does not know.
      progress.price = market_.trade.note ? now.price : std::max(now.price, 0.0);
      progress.error_estimate = now.noise + now.bias + now.floor;
      progress.target =
          tolerance_ * std::max(std::abs(progress.price), 0.01 * tolerance_scale(market_.trade));
      tallies = walks_[0].sample.mean_tallies();
      if (progress.error_estimate <= progress.target) return Ending::converged;

      const bool is_biased = now.proven_bias > bias_share * progress.target;
      const bool has_room = 2 * scenario_bytes(setting()) <= max_bytes_;
      const bool can_halve = is_biased && has_room && setting().mesh.times.size() <= most_steps;
      if (can_halve && now.proven_bias > least_bias_in_noise * now.noise) {
        halve_steps();
        continue;
      }
      const double lasting = now.floor + (can_halve ? 0 : now.proven_bias);
      if (lasting > std::max(progress.target, now.noise) || blocks == most_blocks)
        return is_biased && !has_room ? Ending::memory_limit : Ending::finest_grid;
      earlier_standard_error_ = now.standard_error;
      blocks *= 2;
    }
  }

  [[nodiscard]] const Setting& setting() const { return walks_[0].setting; }

 private:
  struct Walk {
    Setting setting;
    Sample sample;
  };

  struct Assessment {
    double price = 0;
    double standard_error = 0;
    double noise = 0;  ///< The part of the error that more paths would remove.
    double bias = 0;
    double proven_bias = 0;  ///< The part of it that noise cannot explain.
    double floor = 0;
  };

  [[nodiscard]] Assessment assess() const {
    Estimates price = walks_[0].sample.price();
    Bias bias;
    if (walks_.size() > 1)
      bias = bias_of(price, walks_[1].sample.price(), walks_[2].sample.price(), bias_per_change_);
    price.add(1, bias.correction);
    const double spread =
        standard_errors * std::max(price.standard_error(), least_noise_ratio * earlier_standard_error_);
    const double uncertainty = bias_standard_errors * bias.standard_error;
    const double unseen = unseen_worth(market_.trade, setting().timeline, walks_[0].sample.paths());
    return {.price = price.mean(),
            .standard_error = price.standard_error(),
            .noise = std::hypot(spread, uncertainty, unseen),
            .bias = bias.bound,
            .proven_bias = std::max(bias.bound - uncertainty, 0.0),
            .floor = precision_floor(market_.trade, price.mean())};
  }

  void halve_steps() {
    Setting finer = setting();
    finer.mesh = mesh_of(finer.trade, finer.timeline, finer.mesh.halvings + 1);
    walks_.push_front({std::move(finer), {}});
    walks_.pop_back();
  }

  Market market_;
  double bias_per_change_;
  double tolerance_;
  double max_bytes_;
  std::deque<Walk> walks_;  ///< The finest first.
  double earlier_standard_error_ = 0;
};

std::string shortfall_warning(Ending ending) {
  const std::string warning = "the tolerance was not reached: ";
  if (ending == Ending::memory_limit) return warning + "shorter steps would pass the limit on memory";
  return warning +
         (ending == Ending::finest_grid ? "the simulation can get no closer" : "the simulation was stopped");
}

void refuse_choices(const CheckedTrade& trade, const pde::Timeline& timeline) {
  if (!has_choice(timeline)) return;
  if (trade.note)
    throw InputError("issuer_call_times", "simulation cannot price a call by the issuer; only a grid can");
  throw InputError("exercise", "simulation cannot price early exercise; only a grid can");
}

}  // namespace
}  // namespace simulation

Result simulate(const CheckedTrade& trade, const Options& options,
                const std::function<bool(const Progress&)>& keep_going) {
  const auto seconds = [start = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const pde::Timeline timeline = timeline_of(trade);
  simulation::refuse_choices(trade, timeline);

  Progress progress{.error_estimate = std::numeric_limits<double>::infinity()};
  simulation::Sampler sampler(options.threads, [&] {
    progress.seconds = seconds();
    return !keep_going || keep_going(progress);
  });
  simulation::Refinement refinement(trade, timeline, options);
  std::vector<double> tallies;
  const Ending ending = refinement.run(sampler, progress, tallies);

  Result result{.price = progress.price,
                .error_estimate = progress.error_estimate,
                .converged = ending == Ending::converged,
                .warnings = trade.warnings,
                .method = Method::simulation,
                .ending = ending,
                .surface_fits = trade.surface_fits};
  if (!result.converged) result.warnings.push_back(simulation::shortfall_warning(ending));
  if (!tallies.empty()) result.outlook = outlook_of(trade, tallies);
  simulation::add_greeks(refinement.setting(), options, sampler, result);
  result.seconds = seconds();
  return result;
}

}  // namespace wicker::pricing
