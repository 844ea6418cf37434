#include "tests/pricing/market/support.hpp"

#include <cmath>
#include <numbers>

namespace wicker::pricing {
namespace {

constexpr int law_cells = 140;
constexpr double law_reach = 7;
constexpr double law_spacing = 2 * law_reach / law_cells;

double law_node(double n) { return -law_reach + n * law_spacing; }

double years_at_clock(const TermStructure& clock, double theta) {
  std::size_t n = 0;
  while (n + 1 < clock.times.size() && clock.totals[n] < theta) ++n;
  const double start = n == 0 ? 0 : clock.times[n - 1];
  return start + (theta - clock.total(start)) / clock.slope(start);
}

/// In z = y / sqrt(theta) and u = ln theta, the density obeys p_u = p_zz / 2 - (b p)_z, where
/// b = sqrt(theta) beta - z / 2. The differences are of fourth order.
std::vector<double> density_rate(const std::vector<double>& p, const std::vector<double>& b) {
  std::vector<double> rate(p.size());
  const auto flux = [&](int n) { return b[n] * p[n]; };
  for (int n = 2; n + 2 <= law_cells; ++n) {
    const double curvature = 16 * (p[n - 1] + p[n + 1]) - 30 * p[n] - p[n - 2] - p[n + 2];
    const double transport = 8 * (flux(n + 1) - flux(n - 1)) - flux(n + 2) + flux(n - 2);
    rate[n] = (curvature / (2 * law_spacing) - transport) / (12 * law_spacing);
  }
  return rate;
}

}  // namespace

double black_put(double k, double w) {
  const auto normal = [](double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; };
  const double root = std::sqrt(w);
  return std::exp(k) * normal(k / root + root / 2) - normal(k / root - root / 2);
}

double ssvi_variance(const Ssvi& given, double k, double theta) {
  const double phi = given.eta / (std::pow(theta, given.gamma) * std::pow(1 + theta, 1 - given.gamma));
  const double rho = given.rho;
  return theta / 2 * (1 + rho * phi * k + std::sqrt(std::pow(phi * k + rho, 2) + 1 - rho * rho));
}

VolQuotes quotes_from(const Ssvi& given, const std::vector<double>& times,
                      const std::vector<double>& moneyness) {
  VolQuotes quotes{.times = {times.begin(), times.end()}, .moneyness = moneyness};
  for (const double years : times) {
    const double theta = given.atm.values[0] * given.atm.values[0] * years;
    std::vector<double>& row = quotes.values.emplace_back();
    for (const double ratio : moneyness) {
      const double k = std::log(ratio) - 0.02 * years;
      const bool is_quoted = k > -3 * std::sqrt(theta) && k < 2 * std::sqrt(theta);
      row.push_back(is_quoted ? std::sqrt(ssvi_variance(given, k, theta) / years) : unset);
    }
  }
  return quotes;
}

Trade put_under(const Curve& vols, double maturity) {
  return {.type = OptionType::put,
          .strike = 100,
          .spots = {100},
          .vols = {vols},
          .dividends = {0.01},
          .rate = 0.03,
          .maturity = maturity};
}

Asset asset_under(const Curve& vols, double maturity) {
  return check_trade(put_under(vols, maturity), false).assets[0];
}

FactorLaw::FactorLaw(const Asset& asset, double years, int table_points)
    : deviation_(std::sqrt(asset.variance.total(years))), density_(law_cells + 1) {
  for (int n = 0; n <= law_cells; ++n) {
    density_[n] = std::exp(-law_node(n) * law_node(n) / 2) / std::sqrt(2 * std::numbers::pi);
  }
  // The start is forgotten like sqrt(theta). Each table serves the steps around it, which shorten towards the
  // end, where they matter most.
  constexpr int tables = 300;
  constexpr double span = 24;
  constexpr double stable_step = 0.005;
  const auto log_clock = [](double n) { return -span * std::pow(1 - n / tables, 3); };
  std::vector<double> drift(density_.size());
  for (int step = 0; step < tables; ++step) {
    const double length = log_clock(step + 1) - log_clock(step);
    const double root = deviation_ * std::exp((log_clock(step) + length / 2) / 2);
    asset.smile->fill(table_, years_at_clock(asset.variance, root * root), 7.3 * root, table_points);
    for (int n = 0; n <= law_cells; ++n)
      drift[n] = root * table_.beta_at(root * law_node(n)) - law_node(n) / 2;
    const int substeps = static_cast<int>(std::ceil(length / stable_step));
    for (int substep = 0; substep < substeps; ++substep) {
      std::vector<double> middle = density_rate(density_, drift);
      for (int n = 0; n <= law_cells; ++n) middle[n] = density_[n] + middle[n] * length / substeps / 2;
      const std::vector<double> rate = density_rate(middle, drift);
      for (int n = 0; n <= law_cells; ++n) density_[n] += rate[n] * length / substeps;
    }
  }
  table_ = asset.smile->table(years, 7.3 * deviation_, table_points);
}

double FactorLaw::put(double k) const {
  constexpr int parts = 32;
  double sum = 0;
  for (int n = 1; n + 2 <= law_cells; ++n) {
    for (int part = 0; part < parts; ++part) {
      const double u = (part + 0.5) / parts;
      const double cubic = (1 - u * u) * (2 - u) / 2 * density_[n] +
                           u * (1 + u) * (2 - u) / 2 * density_[n + 1] -
                           u * (1 - u) * ((2 - u) * density_[n - 1] + (1 + u) * density_[n + 2]) / 6;
      sum += cubic * std::max(0.0, std::exp(k) - std::exp(table_.k_at(deviation_ * law_node(n + u))));
    }
  }
  return sum * law_spacing / parts;
}

double FactorLaw::mean_of_factor() const {
  double sum = 0;
  for (int n = 0; n <= law_cells; ++n) sum += density_[n] * law_node(n);
  return sum * law_spacing;
}

}  // namespace wicker::pricing
