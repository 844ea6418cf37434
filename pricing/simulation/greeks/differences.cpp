#include "pricing/simulation/greeks/differences.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "pricing/greeks/aims.hpp"
#include "pricing/greeks/matrix.hpp"
#include "pricing/simulation/greeks/bumps.hpp"

namespace wicker::pricing::simulation {
namespace {

/// A Greek below this share of its usual size gets the absolute accuracy of one that large.
constexpr double least_size_share = 1e-3;
/// The noise of a Greek is this many standard errors.
constexpr double greek_standard_errors = 3;
/// Fewer blocks than this may show too little noise.
constexpr std::uint32_t first_greek_blocks = 4;
/// Each Greek may take this many times the price's work, or this much work if that is more.
constexpr double greek_work_ratio = 4;
constexpr double least_greek_work = 2e9;

class GreekRun {
 public:
  GreekRun(const Setting& setting, double tolerance, Sampler& sampler, Result& result)
      : setting_(setting),
        aim_factor_(aims::factor(tolerance)),
        budget_(std::max(greek_work_ratio * sampler.work(), least_greek_work)),
        sampler_(sampler),
        result_(result) {}

  /// `aim` is a share of the largest entry. Empty if the Greek is left out.
  std::vector<double> entries(std::string_view name, double aim, const Differences& greek) {
    std::vector<Sample> samples(greek.bumps.size());
    const double work_per_block =
        work_per_path(setting_) * static_cast<double>(scramblings * block_paths * samples.size());
    std::vector<double> values;
    double noise = 0;
    std::string reason = greek.obstacle;
    for (std::uint32_t blocks = first_greek_blocks; reason.empty(); blocks *= 2) {
      if (work_per_block * blocks > budget_ || blocks > most_blocks) {
        reason = "simulation would need too many paths";
      } else if (!extend(greek, blocks, samples)) {
        reason = "the run was stopped";
        if (result_.ending == Ending::converged) result_.ending = Ending::time_limit;
      } else {
        noise = evaluate(greek, samples, values);
        double size = least_size_share * greek.usual_size * tolerance_scale(setting_.trade);
        for (const double value : values) size = std::max(size, std::abs(value));
        if (noise <= aim * aim_factor_ * size) return values;
      }
    }
    result_.warnings.push_back(
        values.empty() ? fmt::format("{} is left out: {}", name, reason)
                       : fmt::format("{} is resolved only to about {:.2g}: {}", name, noise, reason));
    return values;
  }

 private:
  bool extend(const Differences& greek, std::uint32_t blocks, std::vector<Sample>& samples) {
    for (std::size_t n = 0; n < samples.size(); ++n) {
      Market market{setting_.trade};
      greek.bumps[n](market);
      if (!sampler_.extend(setting_, market, blocks, samples[n])) return false;
    }
    return true;
  }

  /// Returns the noise of the noisiest entry.
  static double evaluate(const Differences& greek, const std::vector<Sample>& samples,
                         std::vector<double>& values) {
    values.clear();
    double noise = 0;
    for (const std::vector<Term>& entry : greek.entries) {
      Estimates sum;
      for (const Term& term : entry) sum.add(term.weight, samples[term.bump].price());
      values.push_back(sum.mean());
      noise = std::max(noise, greek_standard_errors * sum.standard_error());
    }
    return noise;
  }

  const Setting& setting_;
  double aim_factor_;
  double budget_;
  Sampler& sampler_;
  Result& result_;
};

std::optional<double> as_number(const std::vector<double>& entries) {
  return entries.empty() ? std::nullopt : std::optional(entries[0]);
}

}  // namespace

// The cheaper Greeks come first, in case time runs out.
void add_greeks(const Setting& setting, const Options& options, Sampler& sampler, Result& result) {
  GreekRun run(setting, options.tolerance, sampler, result);
  const GreekSet& wanted = options.greeks;
  const std::size_t d = setting.trade.assets.size();
  Greeks& greeks = result.greeks;
  if (wanted.delta) greeks.delta = run.entries("delta", aims::delta, delta_differences(setting));
  if (wanted.vega) greeks.vega = run.entries("vega", aims::vega, vega_differences(setting));
  if (wanted.rho) greeks.rho = as_number(run.entries("rho", aims::rho, rho_differences(setting)));
  if (wanted.theta) greeks.theta = as_number(run.entries("theta", aims::theta, theta_differences(setting)));
  if (wanted.dividend_rho)
    greeks.dividend_rho = run.entries("dividend_rho", aims::dividend_rho, dividend_rho_differences(setting));
  if (wanted.gamma) greeks.gamma = rows_of(run.entries("gamma", aims::gamma, gamma_differences(setting)), d);
  if (wanted.correlation)
    greeks.correlation =
        rows_of(run.entries("correlation", aims::correlation, correlation_differences(setting)), d);
}

}  // namespace wicker::pricing::simulation
