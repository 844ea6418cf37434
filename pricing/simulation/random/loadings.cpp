#include "pricing/simulation/random/loadings.hpp"

#include <cmath>

#include <Eigen/Eigenvalues>

namespace wicker::pricing::simulation {
namespace {

using Spectrum = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

/// A motion with no larger loading is the round-off of a singular matrix.
constexpr double negligible_loading = 1e-6;

Spectrum spectrum_of(const std::vector<double>& matrix, Eigen::Index size) {
  return Spectrum(Eigen::MatrixXd(Eigen::Map<const Eigen::MatrixXd>(matrix.data(), size, size)));
}

Eigen::MatrixXd symmetric_root(const std::vector<double>& matrix, Eigen::Index size) {
  const Spectrum spectrum = spectrum_of(matrix, size);
  const Eigen::MatrixXd scaled =
      spectrum.eigenvectors() * spectrum.eigenvalues().cwiseMax(0).cwiseSqrt().asDiagonal();
  return scaled.lazyProduct(spectrum.eigenvectors().transpose());
}

/// The principal components of the legs, with their sum as one more leg where U is a sum or a product.
Eigen::MatrixXd principal_directions(const CheckedTrade& trade) {
  const auto size = std::ssize(trade.assets);
  Eigen::VectorXd exposures(size);
  for (Eigen::Index i = 0; i < size; ++i) {
    const Asset& asset = trade.assets[i];
    const double amount = trade.payoff == Payoff::geometric ? 1 : asset.spot / asset.initial;
    exposures[i] = asset.weight * amount * std::sqrt(asset.variance.total(trade.maturity));
  }
  if (const double largest = exposures.cwiseAbs().maxCoeff(); largest > 0) exposures /= largest;
  const Eigen::MatrixXd legs = exposures.asDiagonal() * symmetric_root(trade.correlation, size);
  Eigen::MatrixXd moments = legs.transpose().lazyProduct(legs);
  if (trade.payoff == Payoff::basket || trade.payoff == Payoff::geometric) {
    const Eigen::VectorXd sum = legs.colwise().sum();
    moments += static_cast<double>(size) * sum.lazyProduct(sum.transpose());
  }
  return Spectrum(moments).eigenvectors().rowwise().reverse();
}

}  // namespace

Loadings loadings_of(const CheckedTrade& trade, const std::vector<double>& correlation) {
  const auto size = std::ssize(trade.assets);
  const Eigen::MatrixXd root = symmetric_root(correlation, size).lazyProduct(principal_directions(trade));
  Loadings loadings;
  loadings.by_asset.resize(size);
  for (const auto& motion : root.colwise()) {
    if (motion.cwiseAbs().maxCoeff() < negligible_loading) continue;
    loadings.by_motion.emplace_back(motion.begin(), motion.end());
    for (Eigen::Index i = 0; i < size; ++i) loadings.by_asset[i].push_back(motion[i]);
  }
  return loadings;
}

double least_correlation_eigenvalue(const CheckedTrade& trade) {
  return spectrum_of(trade.correlation, std::ssize(trade.assets)).eigenvalues()[0];
}

}  // namespace wicker::pricing::simulation
