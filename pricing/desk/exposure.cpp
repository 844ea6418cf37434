#include "pricing/desk/exposure.hpp"

#include <cmath>

namespace wicker::pricing {

void Exposure::add(const Trade& trade, const Result& result) {
  const double quantity = trade.quantity;
  const auto name = [&](std::size_t i) {
    return trade.names.empty() ? '#' + std::to_string(i + 1) : trade.names[i];
  };
  const auto add_list = [&](ByName& sums, const std::vector<double>& list) {
    for (std::size_t i = 0; i < list.size(); ++i) sums[name(i)] += quantity * list[i];
  };
  const auto add_matrix = [&](ByPair& sums, const std::vector<std::vector<double>>& matrix) {
    for (std::size_t i = 0; i < matrix.size(); ++i) add_list(sums[name(i)], matrix[i]);
  };
  const Greeks& greeks = result.greeks;
  value += quantity * result.price;
  error_estimate += position_error(quantity, result.error_estimate);
  add_list(delta, greeks.delta);
  for (std::size_t i = 0; i < greeks.delta.size(); ++i)
    cash_delta[name(i)] += quantity * greeks.delta[i] * trade.spots[i];
  add_matrix(gamma, greeks.gamma);
  add_list(vega, greeks.vega);
  add_matrix(correlation, greeks.correlation);
  rho += quantity * greeks.rho.value_or(0);
  add_list(dividend_rho, greeks.dividend_rho);
  theta += quantity * greeks.theta.value_or(0);
}

double position_error(double quantity, double error) {
  return quantity == 0 ? 0 : std::abs(quantity) * error;
}

bool has_greeks(const Result& result, const GreekSet& wanted) {
  const Greeks& got = result.greeks;
  return !((wanted.delta && got.delta.empty()) || (wanted.gamma && got.gamma.empty()) ||
           (wanted.vega && got.vega.empty()) || (wanted.correlation && got.correlation.empty()) ||
           (wanted.rho && !got.rho) || (wanted.dividend_rho && got.dividend_rho.empty()) ||
           (wanted.theta && !got.theta));
}

}  // namespace wicker::pricing
