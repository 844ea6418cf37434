#pragma once

#include <utility>
#include <vector>

#include <ql/instruments/basketoption.hpp>
#include <ql/instruments/dividendschedule.hpp>
#include <ql/math/matrix.hpp>
#include <ql/processes/blackscholesprocess.hpp>

#include <wicker/pricing.hpp>

namespace wicker {

/// What the processes leave unsaid of the assets.
struct BasketModel {
  /// A schedule for each process, or none at all. Cash is escrowed, as in
  /// FdBlackScholesVanillaEngine::Escrowed. A FractionalDividend without a nominal is a fraction of the
  /// price.
  std::vector<QuantLib::DividendSchedule> dividends{};
  /// Each asset follows Dupire's local vol, from a smooth fit of its process's Black vols. Otherwise its vols
  /// are read at one strike.
  bool local_vol = false;
};

/// Prices a QuantLib::BasketOption: a plain call or put on an average, a spread, a minimum or a maximum, with
/// European, Bermudan or American exercise. Throws QuantLib::Error for anything else, and when the tolerance
/// is not reached.
///
/// Each asset follows its own process's term structures, and the first process's rate discounts. The Greeks
/// of Options::greeks are filled for a move of all assets together, and per asset in the additional results:
/// "deltas", "vegas" and "dividendRhos" (std::vector<Real>), "gammas" and "correlationSensitivities"
/// (Matrix). "warnings" is a std::vector<std::string>. With local vol, "surfaceFits" is a
/// std::vector<SurfaceFit>.
class BasketEngine : public QuantLib::BasketOption::engine {
 public:
  using Process = QuantLib::ext::shared_ptr<QuantLib::GeneralizedBlackScholesProcess>;

  BasketEngine(std::vector<Process> processes, QuantLib::Matrix correlation, Options options = {},
               BasketModel model = {});

  /// For processes held as another type, such as the StochasticProcess1D of a StochasticProcessArray.
  template <class Other>
  BasketEngine(const std::vector<QuantLib::ext::shared_ptr<Other>>& processes, QuantLib::Matrix correlation,
               Options options = {}, BasketModel model = {})
      : BasketEngine(as_black_scholes(processes), std::move(correlation), std::move(options),
                     std::move(model)) {}

  /// Two assets, as Fd2dBlackScholesVanillaEngine and StulzEngine take them.
  BasketEngine(Process first, Process second, QuantLib::Real correlation, Options options = {},
               BasketModel model = {});

  void calculate() const override;

 private:
  template <class Other>
  static std::vector<Process> as_black_scholes(const std::vector<QuantLib::ext::shared_ptr<Other>>& others) {
    std::vector<Process> processes;
    processes.reserve(others.size());
    for (const auto& other : others) {
      processes.push_back(QuantLib::ext::dynamic_pointer_cast<Process::element_type>(other));
    }
    return processes;
  }

  std::vector<Process> processes_;
  QuantLib::Matrix correlation_;
  Options options_;
  BasketModel model_;
};

}  // namespace wicker
