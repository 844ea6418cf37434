// A host that uses Eigen itself. Other flags than ours give it another allocator, which must stay apart.
#include <iostream>

#include <wicker/multigrid_matrices.hpp>
#include <wicker/pricing.hpp>

int main() {
  const wicker::multigrid::BoundaryValueProblem problem{.axes = {{8}, {8}}, .source = 1.0};
  const std::vector<double> solution = wicker::multigrid::solve_directly(problem);
  const Eigen::MatrixXd u = Eigen::VectorXd::Map(solution.data(), std::ssize(solution));
  const Eigen::VectorXd residual =
      wicker::multigrid::right_hand_side(problem) - wicker::multigrid::operator_matrix(problem) * u;
  const wicker::Trade trade{.type = wicker::OptionType::put,
                            .strike = 100,
                            .spots = {100, 100},
                            .vols = {0.2, 0.3},
                            .rate = 0.05,
                            .correlation = 0.3,
                            .maturity = 1,
                            .exercise = wicker::Exercise::american};
  std::cout << wicker::price(trade, {.greeks = {.delta = true, .vega = true}}).price << '\n';
  return residual.norm() < 1e-10 ? 0 : 1;
}
