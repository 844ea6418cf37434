#pragma once

#include <utility>
#include <vector>

#include <ql/instruments/basketoption.hpp>
#include <ql/math/matrix.hpp>
#include <ql/processes/blackscholesprocess.hpp>

#include <wicker/pricing.hpp>

namespace wicker {

/// Prices a QuantLib::BasketOption: a plain call or put on an average, a spread, a minimum or a maximum, with
/// European, Bermudan or American exercise. Throws QuantLib::Error for anything else, and when the tolerance
/// is not reached.
///
/// Each asset follows its own process's term structures, and the first process's rate discounts. The Greeks
/// of Options::greeks are filled for a move of all assets together, and per asset in the additional results:
/// "deltas", "vegas" and "dividendRhos" (std::vector<Real>), "gammas" and "correlationSensitivities"
/// (Matrix). "warnings" is a std::vector<std::string>.
class BasketEngine : public QuantLib::BasketOption::engine {
 public:
  using Process = QuantLib::ext::shared_ptr<QuantLib::GeneralizedBlackScholesProcess>;

  BasketEngine(std::vector<Process> processes, QuantLib::Matrix correlation, Options options = {});

  /// For processes held as another type, such as the StochasticProcess1D of a StochasticProcessArray.
  template <class Other>
  BasketEngine(const std::vector<QuantLib::ext::shared_ptr<Other>>& processes, QuantLib::Matrix correlation,
               Options options = {})
      : BasketEngine(as_black_scholes(processes), std::move(correlation), std::move(options)) {}

  /// Two assets, as Fd2dBlackScholesVanillaEngine and StulzEngine take them.
  BasketEngine(Process first, Process second, QuantLib::Real correlation, Options options = {});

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
};

}  // namespace wicker
