#include "pricing/simulation/sampler.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "multigrid/cycle/parallel.hpp"

namespace wicker::pricing::simulation {
namespace {

/// A job is about this much work, and less than this is not shared among threads.
constexpr double job_work = 2e6;
constexpr std::size_t most_jobs = 16384;
/// A run does this much work before it can be stopped, so that even the shortest has a price.
constexpr double unstoppable_work = 5e7;

}  // namespace

void Estimates::add(double weight, const Estimates& other) {
  for (std::size_t n = 0; n < scramblings; ++n) values[n] += weight * other.values[n];
}

double Estimates::mean() const { return std::accumulate(values.begin(), values.end(), 0.0) / scramblings; }

double Estimates::standard_error() const {
  const double centre = mean();
  double norm = 0;
  for (const double value : values) norm = std::hypot(norm, value - centre);
  return norm / std::sqrt(scramblings * (scramblings - 1.0));
}

Estimates Sample::price() const {
  Estimates estimates;
  for (std::size_t n = 0; n < scramblings; ++n) estimates.values[n] = totals[n].value * scramblings / paths();
  return estimates;
}

std::vector<double> Sample::mean_tallies() const {
  Totals sum;
  for (const Totals& one : totals) sum += one;
  for (double& tally : sum.tallies) tally /= paths();
  return sum.tallies;
}

bool Sampler::extend(const Setting& setting, const Market& market, std::uint32_t blocks, Sample& sample) {
  if (blocks <= sample.blocks) return true;
  const std::uint32_t count = blocks - sample.blocks;
  const double work = work_per_path(setting) * scramblings * block_paths * count;
  const bool stoppable = work_ > 0 || work > unstoppable_work;
  if (stopped_ || (stoppable && !keep_going_())) {
    stopped_ = true;
    return false;
  }

  const Scenario scenario(setting, market);
  const auto parts = static_cast<std::size_t>(
      std::min({std::ceil(work / job_work / scramblings), 1.0 * count, 1.0 * most_jobs / scramblings}));
  const auto start_of = [&](std::size_t part) {
    return sample.blocks + static_cast<std::uint32_t>(count * part / parts);
  };
  std::vector<Totals> results(parts * scramblings);
  std::atomic<bool> stop = false;
  multigrid::run_jobs(results.size(), work < job_work ? 1 : threads_, [&](std::size_t job, int thread) {
    if (stop) return;
    const std::size_t part = job / scramblings;
    results[job] = scenario.walk({static_cast<std::uint32_t>(job % scramblings), start_of(part)},
                                 start_of(part + 1) - start_of(part));
    if (thread == 0 && stoppable && !keep_going_()) stop = true;
  });
  stopped_ = stop;
  if (stopped_) return false;
  for (std::size_t job = 0; job < results.size(); ++job) sample.totals[job % scramblings] += results[job];
  sample.blocks = blocks;
  work_ += work;
  return true;
}

}  // namespace wicker::pricing::simulation
