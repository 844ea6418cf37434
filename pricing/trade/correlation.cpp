#include "pricing/trade/correlation.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include "pricing/trade/field.hpp"

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

/// What saving a valid matrix with six decimals can do to an entry or an eigenvalue.
constexpr double printed_round_off = 1.5e-6;
/// What double precision can do to an eigenvalue.
constexpr double arithmetic_round_off = 1e-12;
/// A direction with a smaller share of an asset's variance is round-off, and no factor.
constexpr double negligible_variance = 1e-10;

constexpr Field correlation_field("correlation");

std::string pair_label(const Trade& trade, std::size_t i, std::size_t j) {
  return trade.names.empty() ? "" : fmt::format(" ({} with {})", trade.names[i], trade.names[j]);
}

double checked_entry(double value, const Field& field) {
  field.require_finite(value);
  if (std::abs(value) > 1 + printed_round_off) field.refuse("must be between -1 and 1, but is {}", value);
  return std::clamp(value, -1.0, 1.0);
}

MatrixXd symmetric_matrix(const Trade& trade) {
  const auto& rows = trade.correlation.matrix;
  const std::size_t d = trade.spots.size();
  if (rows.size() != d)
    correlation_field.refuse("the matrix has {} rows, but spots has {} entries", rows.size(), d);
  MatrixXd matrix = MatrixXd::Identity(Index(d), Index(d));
  for (std::size_t i = 0; i < d; ++i) {
    const Field row = correlation_field[i];
    if (rows[i].size() != d) row.refuse("has {} entries, but spots has {}", rows[i].size(), d);
    if (checked_entry(rows[i][i], row[i]) < 1 - printed_round_off) {
      row[i].refuse("is on the diagonal and must be 1, but is {}", rows[i][i]);
    }
    for (std::size_t j = 0; j < i; ++j) {
      const double lower = checked_entry(rows[i][j], row[j]);
      const double upper = checked_entry(rows[j][i], correlation_field[j][i]);
      if (std::abs(lower - upper) > printed_round_off) {
        row[j].refuse("the matrix is not symmetric: this entry{} is {}, but [{}][{}] is {}",
                      pair_label(trade, i, j), lower, j, i, upper);
      }
      matrix(Index(i), Index(j)) = matrix(Index(j), Index(i)) = (lower + upper) / 2;
    }
  }
  return matrix;
}

MatrixXd given_matrix(const Trade& trade) {
  const Correlation& given = trade.correlation;
  if (given.all_pairs && !given.matrix.empty())
    correlation_field.refuse("give a number or a matrix, not both");
  if (!given.matrix.empty()) return symmetric_matrix(trade);
  const auto d = Index(trade.spots.size());
  if (!given.all_pairs && d > 1) correlation_field.refuse("is required when there is more than one asset");
  MatrixXd matrix = MatrixXd::Constant(d, d, checked_entry(given.all_pairs.value_or(0), correlation_field));
  matrix.diagonal().setOnes();
  return matrix;
}

bool is_semidefinite(MatrixXd matrix) {
  matrix.diagonal().array() += arithmetic_round_off;
  return Eigen::LLT<Eigen::Ref<MatrixXd>>(matrix).info() == Eigen::Success;
}

MatrixXd semidefinite_part(const MatrixXd& matrix) {
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(matrix);
  const MatrixXd root = solver.eigenvectors() * solver.eigenvalues().cwiseMax(0).cwiseSqrt().asDiagonal();
  return root.lazyProduct(root.transpose());
}

/// The nearest correlation matrix in the Frobenius norm, by Higham's alternating projections with Dykstra's
/// correction. The closing rescaling makes the result valid however far the iteration has come.
MatrixXd nearest_correlation(const MatrixXd& matrix) {
  constexpr int max_projections = 500;
  constexpr double diagonal_tolerance = 1e-10;
  MatrixXd shifted = matrix;  // Only its diagonal ever changes.
  MatrixXd nearest;
  for (int k = 0; k < max_projections; ++k) {
    nearest = semidefinite_part(shifted);
    const Eigen::ArrayXd excess = nearest.diagonal().array() - 1;
    if (excess.abs().maxCoeff() < diagonal_tolerance) break;
    shifted.diagonal().array() -= excess;
  }
  for (Index i = 0; i < nearest.rows(); ++i) {
    for (Index j = 0; j < i; ++j) {
      const double scaled = nearest(i, j) / std::sqrt(nearest(i, i) * nearest(j, j));
      nearest(i, j) = nearest(j, i) = std::clamp(scaled, -1.0, 1.0);
    }
  }
  nearest.diagonal().setOnes();
  return nearest;
}

MatrixXd repaired(const MatrixXd& matrix, const Trade& trade, bool repair,
                  std::vector<std::string>& warnings) {
  const double smallest = Eigen::SelfAdjointEigenSolver<MatrixXd>(matrix).eigenvalues()(0);
  if (!repair && smallest < -printed_round_off) {
    correlation_field.refuse(
        "the matrix is not positive semi-definite: its smallest eigenvalue is {:.3g}; --repair-correlation "
        "(repair_correlation in the libraries) takes the nearest valid matrix",
        smallest);
  }
  MatrixXd nearest = nearest_correlation(matrix);
  Index j = 0;
  Index i = 0;
  const double change = (nearest - matrix).cwiseAbs().maxCoeff(&j, &i);
  if (smallest < -printed_round_off) {
    warnings.push_back(fmt::format(
        "correlation: repaired, as its smallest eigenvalue was {:.3g}; the largest change is {:.3g}, at "
        "[{}][{}]{}, from {:.6g} to {:.6g}",
        smallest, change, i, j, pair_label(trade, std::size_t(i), std::size_t(j)), matrix(i, j),
        nearest(i, j)));
  }
  return nearest;
}

/// The integral of vol_a x vol_b up to the maturity.
double vol_overlap(const TermStructure& a, const TermStructure& b, double maturity) {
  double sum = 0;
  for (double t = 0; t < maturity;) {
    double end = maturity;
    for (const TermStructure* curve : {&a, &b}) {
      const auto next = std::upper_bound(curve->times.begin(), curve->times.end(), t);
      if (next != curve->times.end()) end = std::min(end, *next);
    }
    sum += std::sqrt(a.slope(t) * b.slope(t)) * (end - t);
    t = end;
  }
  return sum;
}

}  // namespace

std::vector<double> checked_correlation(const Trade& trade, bool repair, std::vector<std::string>& warnings) {
  MatrixXd matrix = given_matrix(trade);
  if (!is_semidefinite(matrix)) matrix = repaired(matrix, trade, repair, warnings);
  return {matrix.data(), matrix.data() + matrix.size()};
}

std::size_t independent_factors(const CheckedTrade& trade) {
  const std::size_t d = trade.assets.size();
  MatrixXd scaled = MatrixXd::Zero(Index(d), Index(d));
  for (std::size_t i = 0; i < d; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const TermStructure& a = trade.assets[i].variance;
      const TermStructure& b = trade.assets[j].variance;
      const double scale = std::sqrt(a.total(trade.maturity) * b.total(trade.maturity));
      if (scale > 0) {
        scaled(Index(i), Index(j)) = trade.correlation[i * d + j] * vol_overlap(a, b, trade.maturity) / scale;
      }
    }
  }
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(scaled, Eigen::EigenvaluesOnly);
  return std::size_t((solver.eigenvalues().array() > negligible_variance).count());
}

}  // namespace wicker::pricing
