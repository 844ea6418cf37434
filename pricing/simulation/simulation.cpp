#include "pricing/simulation/simulation.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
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
/// Twice the paths are not believed to cut the standard error to less than this share,
constexpr double least_noise_ratio = 0.5;
/// nor twice the steps the change from the coarser mesh.
constexpr double least_change_ratio = 0.25;
/// The steps are halved once their bias is seen to exceed this share of the target.
constexpr double bias_share = 0.4;
constexpr std::size_t most_steps = std::size_t{1} << 15;

/// Doubles the paths, or halves the steps, until the estimate is within the target.
class Refinement {
 public:
  Refinement(const CheckedTrade& trade, const pde::Timeline& timeline, double tolerance)
      : market_{trade},
        exact_(steps_are_exact(trade, timeline)),
        bias_per_change_(bias_per_change(trade, timeline)),
        tolerance_(tolerance),
        fine_{trade, timeline, mesh_of(trade, timeline, exact_ ? 0 : 1),
              loadings_of(trade, trade.correlation)},
        coarse_{trade, timeline, mesh_of(trade, timeline, 0), fine_.loadings} {}

  /// `progress` and `tallies` always hold the best so far.
  Ending run(Sampler& sampler, Progress& progress, std::vector<double>& tallies) {
    for (std::uint32_t blocks = 1;;) {
      if (!sampler.extend(fine_, market_, blocks, fine_sample_)) return Ending::time_limit;
      if (std::isinf(progress.error_estimate)) progress.price = fine_sample_.price().mean();
      if (!exact_ && !sampler.extend(coarse_, market_, blocks, coarse_sample_)) return Ending::time_limit;

      const Errors errors = assess();
      progress.price = fine_sample_.price().mean();
      progress.error_estimate = errors.noise + errors.bias + errors.floor;
      progress.target = tolerance_ * std::max(std::abs(progress.price), 0.01 * tolerance_scale(fine_.trade));
      tallies = fine_sample_.mean_tallies();
      if (progress.error_estimate <= progress.target) return Ending::converged;

      const bool is_biased = errors.proven_bias > bias_share * progress.target;
      if (is_biased && fine_.mesh.times.size() <= most_steps) {
        // Steps that are far too long show that on few paths, so there is no need to halve them any sooner.
        if (errors.proven_bias > errors.noise / 4) {
          halve_steps(errors.proven_bias);
          continue;
        }
      } else if (errors.noise < errors.proven_bias + errors.floor &&
                 errors.proven_bias + errors.floor > progress.target) {
        return Ending::finest_grid;
      }
      if (blocks == most_blocks) return Ending::finest_grid;
      earlier_standard_error_ = fine_sample_.price().standard_error();
      blocks *= 2;
    }
  }

  [[nodiscard]] const Setting& setting() const { return fine_; }

 private:
  struct Errors {
    double noise = 0;  ///< What more paths would remove.
    double bias = 0;
    double proven_bias = 0;  ///< The part of it that noise cannot explain.
    double floor = 0;
  };

  [[nodiscard]] Errors assess() const {
    const Estimates price = fine_sample_.price();
    Errors errors{.floor = precision_floor(fine_.trade, price.mean())};
    errors.noise =
        standard_errors * std::max(price.standard_error(), least_noise_ratio * earlier_standard_error_);
    errors.noise = std::hypot(errors.noise, unseen_worth(fine_.trade, fine_.timeline, fine_sample_.paths()));
    if (exact_) return errors;
    Estimates change = price;
    change.add(-1, coarse_sample_.price());
    const double measured = bias_per_change_ * std::abs(change.mean());
    const double uncertainty = bias_per_change_ * 2 * change.standard_error();
    errors.noise = std::hypot(errors.noise, uncertainty);
    errors.bias = std::max(measured, least_change_ratio * earlier_bias_);
    errors.proven_bias = std::max(measured - uncertainty, least_change_ratio * earlier_bias_);
    return errors;
  }

  void halve_steps(double bias) {
    earlier_bias_ = bias;
    coarse_.mesh = std::move(fine_.mesh);
    coarse_sample_ = std::exchange(fine_sample_, {});
    fine_.mesh = mesh_of(fine_.trade, fine_.timeline, coarse_.mesh.halvings + 1);
  }

  Market market_;
  bool exact_;
  double bias_per_change_;
  double tolerance_;
  Setting fine_;
  Setting coarse_;  ///< Has the same paths, in half as many steps.
  Sample fine_sample_;
  Sample coarse_sample_;
  double earlier_standard_error_ = 0;
  double earlier_bias_ = 0;
};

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
  simulation::Refinement refinement(trade, timeline, options.tolerance);
  std::vector<double> tallies;
  const Ending ending = refinement.run(sampler, progress, tallies);

  Result result{.price = progress.price,
                .error_estimate = progress.error_estimate,
                .converged = ending == Ending::converged,
                .warnings = trade.warnings,
                .method = Method::simulation,
                .ending = ending,
                .surface_fits = trade.surface_fits};
  if (!tallies.empty()) result.outlook = outlook_of(trade, tallies);
  simulation::add_greeks(refinement.setting(), options, sampler, result);
  result.seconds = seconds();
  return result;
}

}  // namespace wicker::pricing
