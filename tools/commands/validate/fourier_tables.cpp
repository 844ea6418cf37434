#include <cmath>

#include <fmt/format.h>
#include <wicker/fourier.hpp>

#include "multigrid/fourier/periodic/scheme.hpp"
#include "tools/commands/lfa/notation.hpp"
#include "tools/commands/validate/published_data.hpp"
#include "tools/commands/validate/tables.hpp"

namespace wicker::tools::validate {
namespace {

using fourier::Process;
using fourier::Transfer;

/// Livne and Brandt sample 32 frequencies per axis.
constexpr int paper_samples = 32;

lfa::Operator plane_operator(std::string_view name) { return lfa::parse_operator("operator", name, {1, 1}); }

std::string_view ordering(const PrintedRow& row, const std::string& column) {
  return row.integer(column) == 1 ? "LEX" : "RB";
}

Measures smoothing_measures(const PrintedRow& row) {
  const std::vector<int> coefficients = row.integers("coefficients", ':');
  const fourier::OptimalSmoothing found =
      fourier::optimal_smoothing({{coefficients.begin(), coefficients.end()},
                                  row.integers("coarsening", ':'),
                                  row.integer("order"),
                                  row.integer("sweeps")});
  return {{"mu_1", found.mu_1},
          {"omega_opt", found.omega_opt},
          {"mu_opt", found.mu_opt},
          {"omega_ub", found.omega_ub}};
}

Measures product_measures(const PrintedRow& row) {
  const fourier::Stencil stencil = plane_operator(row.text("operator")).stencil;
  const Process p1 = fourier::relaxation(stencil, {.colours = row.integer("colours_1")});
  const Process p2 = fourier::relaxation(stencil, {.colours = row.integer("colours_2")});
  std::map<std::string, double> m;
  for (const auto& [name, process] :
       {std::pair<std::string, Process>("P1", p1), {"P2", p2}, {"P", p1 * p2}}) {
    m["mu_" + name] = fourier::convergence_factor(process, paper_samples);
    m["M_" + name] = fourier::l2_convergence_factor(process, paper_samples);
    m["mubar_" + name] = fourier::smoothing_factor(process, 1, paper_samples);
    m["Mbar_" + name] = fourier::l2_smoothing_factor(process, 1, paper_samples);
  }
  for (const auto& [left, right] :
       {std::pair("M_P1", "M_P2"), {"M_P1", "Mbar_P2"}, {"Mbar_P1", "Mbar_P2"}, {"mubar_P1", "mubar_P2"}}) {
    m[fmt::format("{}*{}", left, right)] = m.at(left) * m.at(right);
  }
  return {m.begin(), m.end()};
}

Measures multicolour_measures(const PrintedRow& row) {
  const lfa::Operator a = plane_operator(row.text("operator"));
  const fourier::Scheme scheme = fourier::product_scheme(a.stencil, {{.colours = row.integer("colours")}});
  const int sweeps = row.integer("sweeps");
  const auto two_level = [&](Transfer transfer) {
    return std::pow(
        fourier::convergence_factor(two_grid(scheme, {sweeps, transfer, a.rediscretised}), paper_samples),
        1.0 / sweeps);
  };
  return {{"mu_P", fourier::convergence_factor(scheme.sweep, paper_samples)},
          {"mubar", fourier::smoothing_factor(scheme.sweep, sweeps, paper_samples)},
          {"C_linear", two_level(Transfer::linear)},
          {"C_cubic", two_level(Transfer::cubic)}};
}

Measures composite_measures(const PrintedRow& row) {
  const fourier::Stencil laplace = plane_operator("laplace").stencil;
  const fourier::OperatorFactor first{
      laplace, {.colours = row.integer("colours_1")}, row.integer("sweeps_1")};
  const fourier::OperatorFactor second{
      laplace, {.colours = row.integer("colours_2")}, row.integer("sweeps_2")};
  const fourier::Scheme scheme = fourier::composite_scheme(first, second);
  const int samples = row.integer("samples");
  // The unit of work is a sweep of the 13-point biharmonic stencil; a Laplacian has 5 points.
  const double work = (first.sweeps + second.sweeps) * 5.0 / 13;
  const auto two_level = [&](int sweeps) {
    const Process cycle =
        two_grid(scheme, {sweeps, Transfer::linear, plane_operator("biharmonic").rediscretised});
    return std::pow(fourier::convergence_factor(cycle, samples), 1 / (sweeps * work));
  };
  return {{"e", std::pow(fourier::smoothing_factor(scheme.sweep, 1, samples), 1 / work)},
          {"C1", two_level(1)},
          {"C2", two_level(2)}};
}

}  // namespace

std::vector<Figure> smoothing_figures(const std::string& table) {
  const auto describe = [](const PrintedRow& row) {
    return fmt::format("order {}, c {}, coarsening {}", row.text("order"), row.text("coefficients"),
                       row.text("coarsening"));
  };
  return recompute(printed_rows(embedded::smoothing, table), describe, smoothing_measures);
}

std::vector<Figure> product_figures() {
  const auto describe = [](const PrintedRow& row) {
    return fmt::format("{}, P1 {}, P2 {}", row.text("operator"), ordering(row, "colours_1"),
                       ordering(row, "colours_2"));
  };
  return recompute(printed_rows(embedded::products), describe, product_measures);
}

std::vector<Figure> multicolour_figures() {
  const auto describe = [](const PrintedRow& row) {
    return fmt::format("{}, colours {}, sweeps {}", row.text("operator"), row.text("colours"),
                       row.text("sweeps"));
  };
  return recompute(printed_rows(embedded::multicolour), describe, multicolour_measures);
}

std::vector<Figure> composite_figures() {
  const auto describe = [](const PrintedRow& row) {
    return fmt::format("{}/{}, sweeps {},{}", ordering(row, "colours_1"), ordering(row, "colours_2"),
                       row.text("sweeps_1"), row.text("sweeps_2"));
  };
  return recompute(printed_rows(embedded::composite), describe, composite_measures);
}

}  // namespace wicker::tools::validate
