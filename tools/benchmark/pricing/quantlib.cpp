// QuantLib's engines for American baskets, each over a scan of its settings.
#include <fstream>
#include <stdexcept>

#include <fmt/format.h>
#include <ql/pricingengines/basket/fd2dblackscholesvanillaengine.hpp>
#include <ql/pricingengines/basket/mcamericanbasketengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>
#include <ql/version.hpp>

#include "tools/benchmark/pricing/sections.hpp"
#include "tools/report/plot.hpp"

namespace wicker::tools::pricing_benchmark {
namespace {

namespace ql = QuantLib;
namespace ext = QuantLib::ext;
using ext::shared_ptr;

struct Trial {
  std::string setting;
  double seconds = 0;
  double error = 0;
};

/// One of the one-year American puts on equal weights, as QuantLib's objects.
class PeerTrade {
 public:
  explicit PeerTrade(const std::string& id)
      : reference_(reference(id)),
        option_(ext::make_shared<ql::AverageBasketPayoff>(
                    ext::make_shared<ql::PlainVanillaPayoff>(ql::Option::Put, reference_.trade.strike),
                    reference_.trade.spots.size()),
                ext::make_shared<ql::AmericanExercise>(today_, today_ + 365)) {
    ql::Settings::instance().evaluationDate() = today_;
    const Trade& trade = reference_.trade;
    const auto flat = [&](double rate) {
      return ql::Handle<ql::YieldTermStructure>(
          ext::make_shared<ql::FlatForward>(today_, rate, ql::Actual365Fixed()));
    };
    for (std::size_t i = 0; i < trade.spots.size(); ++i) {
      processes_.push_back(ext::make_shared<ql::GeneralizedBlackScholesProcess>(
          ql::Handle<ql::Quote>(ext::make_shared<ql::SimpleQuote>(trade.spots[i])),
          flat(trade.dividends.empty() ? 0 : trade.dividends[0].values[0]), flat(trade.rate.values[0]),
          ql::Handle<ql::BlackVolTermStructure>(ext::make_shared<ql::BlackConstantVol>(
              today_, ql::NullCalendar(), trade.vols.at(i).values[0], ql::Actual365Fixed()))));
    }
  }

  Trial fd2d(std::size_t points, std::size_t steps, const std::string& name,
             const ql::FdmSchemeDesc& scheme) {
    return run(fmt::format("{0}×{0}×{1}, {2}", points, steps, name),
               ext::make_shared<ql::Fd2dBlackScholesVanillaEngine>(
                   processes_[0], processes_[1], correlation(), points, points, steps, 0, scheme));
  }

  /// A lucky seed does not count: the error is at least the standard error.
  Trial monte_carlo(std::size_t paths, std::size_t steps, std::size_t order) {
    ql::Matrix matrix(processes_.size(), processes_.size(), correlation());
    for (std::size_t i = 0; i < processes_.size(); ++i) matrix[i][i] = 1;
    const auto array = ext::make_shared<ql::StochasticProcessArray>(
        std::vector<shared_ptr<ql::StochasticProcess1D>>(processes_.begin(), processes_.end()), matrix);
    Trial trial = run(fmt::format("{} antithetic pairs, {} steps, order {}", paths, steps, order),
                      ql::MakeMCAmericanBasketEngine<>(array)
                          .withSteps(steps)
                          .withAntitheticVariate()
                          .withSamples(paths)
                          .withCalibrationSamples(paths / 4)
                          .withPolynomialOrder(order)
                          .withSeed(1));
    trial.error = std::max(trial.error, option_.errorEstimate() / reference_.price);
    return trial;
  }

  [[nodiscard]] Trial ours(double tolerance, double patience) const {
    Result result;
    const double seconds = wall_seconds(patience, [&] {
      result = price(reference_.trade, {.tolerance = tolerance, .threads = 1, .max_seconds = 5});
    });
    return {fmt::format("tolerance {:.0e}, estimate {}", tolerance, estimate(result)), seconds,
            reference_.error_of(result.price)};
  }

  /// Below this an error cannot be told from the reference's own.
  [[nodiscard]] double least_error() const { return reference_.accuracy / reference_.price; }

 private:
  [[nodiscard]] double correlation() const { return reference_.trade.correlation.all_pairs.value(); }

  Trial run(std::string setting, const shared_ptr<ql::PricingEngine>& engine) {
    option_.setPricingEngine(engine);
    const double seconds = wall_seconds(0.05, [&] { option_.recalculate(); });
    return {std::move(setting), seconds, reference_.error_of(option_.NPV())};
  }

  ql::Date today_{15, ql::January, 2027};
  Reference reference_;
  ql::BasketOption option_;
  std::vector<shared_ptr<ql::GeneralizedBlackScholesProcess>> processes_;
};

std::vector<Trial> scan_fd2d(PeerTrade& trade, double most_work) {
  std::vector<Trial> trials;
  for (const std::size_t points : {20, 30, 40, 50, 70, 100, 140}) {
    for (std::size_t steps = 25; steps <= 1600 && static_cast<double>(points * points * steps) <= most_work;
         steps *= 2) {
      trials.push_back(trade.fd2d(points, steps, "Hundsdorfer", ql::FdmSchemeDesc::Hundsdorfer()));
      trials.push_back(trade.fd2d(points, steps, "Douglas", ql::FdmSchemeDesc::Douglas()));
    }
  }
  return trials;
}

std::vector<Trial> scan_monte_carlo(PeerTrade& trade, std::size_t most_work) {
  std::vector<Trial> trials;
  for (const std::size_t steps : {10, 25, 50}) {
    for (std::size_t paths = 1000; paths * steps <= most_work; paths *= 4) {
      for (const std::size_t order : {2, 3}) trials.push_back(trade.monte_carlo(paths, steps, order));
    }
  }
  return trials;
}

/// The trials that no quicker one beats, quickest first.
std::vector<Trial> frontier(std::vector<Trial> trials) {
  std::ranges::sort(trials, {}, &Trial::seconds);
  std::vector<Trial> best;
  for (Trial& trial : trials) {
    if (best.empty() || trial.error < best.back().error) best.push_back(std::move(trial));
  }
  return best;
}

void print_comparison(const std::string& id, const PeerTrade& trade, const std::string& engine,
                      const std::vector<Trial>& best, const std::vector<double>& goals, double patience) {
  for (const double goal : goals) {
    const auto reached = std::ranges::find_if(best, [&](const Trial& trial) { return trial.error <= goal; });
    const Trial& peer = reached != best.end() ? *reached : best.back();
    const Trial own = trade.ours(goal, patience);
    print_row({id, fmt::format("{:.0e}", goal), engine, peer.setting,
               small_number(peer.error) + (reached != best.end() ? "" : ", its best"), duration(peer.seconds),
               own.setting, small_number(own.error), duration(own.seconds),
               ratio(peer.seconds / own.seconds)});
    if (reached == best.end()) break;
  }
}

report::Series series_of(std::string name, const std::vector<Trial>& trials, double least_error) {
  report::Series series{std::move(name)};
  for (const Trial& trial : trials)
    series.points.push_back({trial.seconds, std::max(trial.error, least_error)});
  return series;
}

void write_plot(std::vector<report::Series> series) {
  const std::string path = WICKER_BINARY_DIR "/error-against-time.svg";
  std::ofstream file(path);
  file << report::to_svg({"An American put on two assets, on one core",
                          {"seconds", report::Scale::logarithmic},
                          {"relative error", report::Scale::logarithmic},
                          std::move(series)});
  if (!file.flush()) throw std::runtime_error("cannot write " + path);
  fmt::print(
      "\n![Error against time](error-against-time.svg)\n\nThe peers' curves are the best of their scans. "
      "Errors below the reference's own uncertainty are drawn at it.\n");
  fmt::print(stderr, "wrote {}\n", path);
}

}  // namespace

Yardstick measure_yardstick(bool quick) {
  PeerTrade trade("american-put-2");
  Yardstick yardstick{INFINITY};
  for (int n = 0; n < (quick ? 1 : 7); ++n) {
    const Trial trial = trade.fd2d(100, 50, "Hundsdorfer", ql::FdmSchemeDesc::Hundsdorfer());
    yardstick = {std::min(yardstick.seconds, trial.seconds), trial.error};
  }
  return yardstick;
}

void compare_with_quantlib(bool quick) {
  print_heading("Against QuantLib " QL_VERSION,
                "One thread. QuantLib gets the quickest setting of a scan that reaches the goal, picked with "
                "hindsight, even where its errors in space and time cancel. wicker gets the goal as its "
                "tolerance, and its time includes the error estimate.",
                {"Trade", "Goal", "Engine", "Setting", "Error", "Time", "wicker", "Error", "Time", "Ratio"});
  const double patience = quick ? 0 : 0.2;
  PeerTrade pair("american-put-2");
  const std::vector<Trial> grids = frontier(scan_fd2d(pair, quick ? 4e4 : 8e6));
  print_comparison("american-put-2", pair, "Fd2d", grids, {1e-2, 1e-3, 2e-4, 1e-4}, patience);
  const std::vector<Trial> paths = frontier(scan_monte_carlo(pair, quick ? 10'000 : 800'000));
  print_comparison("american-put-2", pair, "MCAmericanBasket", paths, {1e-2, 1e-3}, patience);
  if (!quick) {
    PeerTrade four("american-put-4");
    print_comparison("american-put-4", four, "MCAmericanBasket", frontier(scan_monte_carlo(four, 400'000)),
                     {1e-2, 1e-3}, patience);
  }

  std::vector<Trial> own;
  for (const double tolerance : {1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5})
    own.push_back(pair.ours(tolerance, patience));
  write_plot({series_of("wicker, tolerance 1e-2 to 1e-5", own, pair.least_error()),
              series_of("QuantLib Fd2d", grids, pair.least_error()),
              series_of("QuantLib Monte Carlo", paths, pair.least_error())});
}

}  // namespace wicker::tools::pricing_benchmark
