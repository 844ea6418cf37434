#include "pricing/model/decorrelation.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <vector>

#include <Eigen/Eigenvalues>

#include "pricing/trade/limits.hpp"

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using EigenSolver = Eigen::SelfAdjointEigenSolver<MatrixXd>;

void rotate(Factors& factors, const MatrixXd& rotation) {
  factors.loadings *= rotation;
  factors.duals = rotation.transpose() * factors.duals;
}

/// An orthogonal matrix whose first column is the unit vector `first`, up to its sign.
MatrixXd reflection_onto(VectorXd first) {
  first[0] += first[0] < 0 ? -1 : 1;
  return MatrixXd::Identity(first.size(), first.size()) -
         (2 / first.squaredNorm()) * first * first.transpose();
}

VectorXd strongest_direction(const MatrixXd& symmetric) {
  const EigenSolver solver(symmetric);
  Index strongest = 0;
  solver.eigenvalues().cwiseAbs().maxCoeff(&strongest);
  return solver.eigenvectors().col(strongest);
}

/// The legs at a distance along a direction, averaged over all other directions.
VectorXd legs_along(const VectorXd& forwards, const VectorXd& slopes, double distance) {
  return forwards.array() * (slopes.array() * (distance - slopes.array() / 2)).exp();
}

/// Where the sum of the legs meets the strike, or comes nearest to it within the region that matters.
double distance_to_kink(const VectorXd& forwards, const VectorXd& slopes, double strike, double distance) {
  const double reach = 2.5;
  for (int n = 0; n < 4; ++n) {
    const VectorXd legs = legs_along(forwards, slopes, distance);
    const double slope = legs.dot(slopes);
    if (!(slope > 0)) return 0;
    distance = std::clamp(distance + std::clamp((strike - legs.sum()) / slope, -1.0, 1.0), -reach, reach);
  }
  return distance;
}

struct KinkPoint {
  VectorXd normal;
  VectorXd legs;
  double distance = 0;
};

/// Walks towards a most likely point of the kink, where the normal points at the origin (Hasofer and Lind).
KinkPoint find_kink(const MatrixXd& loadings, const VectorXd& forwards, double strike,
                    const VectorXd& start) {
  KinkPoint point{start.normalized(), forwards};
  VectorXd slopes;
  for (int n = 0; n < 5; ++n) {
    slopes.noalias() = loadings * point.normal;
    point.distance = distance_to_kink(forwards, slopes, strike, point.distance);
    point.legs = legs_along(forwards, slopes, point.distance);
    point.normal = (point.normal + (loadings.transpose() * point.legs).normalized()).normalized();
  }
  return point;
}

// Where the kink runs along axis 0, u has a kink along the other axes, and they converge slowly. That happens
// when one leg can carry the sum to the strike by itself. So the kink is probed along each leg's own
// direction, and axis 0 is bent towards the normals that it meets too obliquely, the more so the likelier
// they are.
VectorXd cross_every_branch(const MatrixXd& loadings, const VectorXd& forwards, double strike,
                            const VectorXd& normal) {
  const double least_cosine = 0.75;
  std::vector<std::pair<VectorXd, double>> probes;
  VectorXd slopes;
  VectorXd legs;
  // Among the hundreds of legs of an average, none is heavy enough.
  for (Index i = 0; i < loadings.rows() && loadings.rows() <= Index{max_assets}; ++i) {
    slopes.noalias() = loadings * loadings.row(i).normalized().transpose();
    for (const double side : {-0.5, 0.5}) {
      const VectorXd growth = (side * slopes).array().exp();
      legs = legs_along(forwards, slopes, 0);
      const bool below = legs.sum() < strike;
      for (int stride = 1; stride <= 8; ++stride) {
        const double distance = stride / 2.0;
        legs.array() *= growth.array();
        if ((legs.sum() < strike) == below) continue;
        probes.emplace_back((loadings.transpose() * legs).normalized(),
                            4 * std::exp(-0.1 * distance * distance));
        break;
      }
    }
  }
  VectorXd bent = normal;
  for (int n = 0; n < 40; ++n) {
    VectorXd pull = normal;
    bool oblique = false;
    for (const auto& [direction, weight] : probes) {
      const double shortfall = least_cosine - direction.dot(bent);
      if (shortfall > 0) pull += 3 * weight * shortfall * direction;
      oblique = oblique || shortfall > 0;
    }
    if (!oblique && n == 0) break;
    bent = (bent + 0.15 * pull / std::max(pull.norm(), 1.0)).normalized();
  }
  return bent;
}

/// How strongly a lattice aliases kinks with these unit normals. A lattice's error on a kink comes from the
/// integer vectors near its normal, and falls with their squared length.
double aliasing(const MatrixXd& normals, const MatrixXd& lattice) {
  const Eigen::ArrayXd lengths = lattice.rowwise().squaredNorm();
  const Eigen::ArrayXXd distances = (-(lattice * normals).array().square()).colwise() + lengths;
  return ((distances + 0.05).square().colwise() * lengths).inverse().sum();
}

/// Short integer vectors, one of each opposite pair, as rows.
MatrixXd short_lattice_vectors(Index dimension) {
  const int reach = dimension == 2 ? 3 : (dimension == 3 ? 2 : 1);
  const int width = 2 * reach + 1;
  MatrixXd vectors(static_cast<Index>(std::pow(width, dimension)) / 2, dimension);
  for (Index row = 0; row < vectors.rows(); ++row) {
    for (Index k = 0, digits = row; k < dimension; ++k, digits /= width) {
      vectors(row, k) = static_cast<double>(digits % width - reach);
    }
  }
  return vectors;
}

/// The unit normals, as columns, of the kinks where a leg meets the strike or another leg.
MatrixXd kink_normals(const MatrixXd& loadings) {
  MatrixXd normals(loadings.cols(), loadings.rows() * (loadings.rows() + 1) / 2);
  for (Index i = 0, n = 0; i < loadings.rows(); ++i) {
    normals.col(n++) = loadings.row(i).normalized();
    for (Index j = 0; j < i; ++j) normals.col(n++) = (loadings.row(i) - loadings.row(j)).normalized();
  }
  return normals;
}

}  // namespace

// The eigenvalues are those of the correlation, so that a small vol is not mistaken for round-off.
Factors decorrelate(const MatrixXd& covariance) {
  if (covariance.size() == 0) return {};
  const VectorXd deviations = covariance.diagonal().cwiseMax(0).cwiseSqrt();
  const VectorXd inverses = (deviations.array() > 1e-12).select(deviations.cwiseInverse(), 0);
  const EigenSolver solver(inverses.asDiagonal() * covariance * inverses.asDiagonal());
  const Index rank = (solver.eigenvalues().array() > 1e-10).count();
  const VectorXd roots = solver.eigenvalues().tail(rank).cwiseSqrt();
  const MatrixXd vectors = solver.eigenvectors().rightCols(rank);
  return {deviations.asDiagonal() * vectors * roots.asDiagonal(),
          roots.cwiseInverse().asDiagonal() * vectors.transpose() * inverses.asDiagonal()};
}

// The best rotation is the orthogonal factor of the polar decomposition (Procrustes' problem). It drops any
// further direction that the change opens.
Factors nearest_factors(const MatrixXd& covariance, const Factors& near) {
  Factors factors = decorrelate(covariance);
  const MatrixXd overlap = factors.duals * near.loadings;
  const EigenSolver solver(overlap.transpose() * overlap);
  const VectorXd inverse_roots = solver.eigenvalues().cwiseMax(1e-12).cwiseSqrt().cwiseInverse();
  rotate(factors,
         overlap * solver.eigenvectors() * inverse_roots.asDiagonal() * solver.eigenvectors().transpose());
  return factors;
}

VectorXd rotate_across_kink(Factors& factors, const VectorXd& forwards, double strike) {
  const MatrixXd& loadings = factors.loadings;
  const Index count = loadings.cols();
  const KinkPoint point = find_kink(loadings, forwards, strike, loadings.transpose() * forwards);
  VectorXd normal =
      cross_every_branch(loadings, forwards, strike, (loadings.transpose() * point.legs).normalized());
  const VectorXd slopes = loadings * normal;
  VectorXd legs = legs_along(forwards, slopes, distance_to_kink(forwards, slopes, strike, point.distance));

  // Equal legs would leave the principal directions undecided. Breaking the tie keeps each one on few legs,
  // and so keeps their interactions weak.
  const VectorXd untied = legs.cwiseProduct(VectorXd::LinSpaced(legs.size(), 1, 1 + 1e-6));
  const MatrixXd curvature = loadings.transpose() * untied.asDiagonal() * loadings;
  const bool steep = (loadings.transpose() * legs).norm() > 0.25 * curvature.norm();
  // Where the legs hedge each other to first order, the kink lies where curvature has built up.
  if (!steep) normal = strongest_direction(curvature);

  if (count > 1) {
    MatrixXd rotation = reflection_onto(normal);
    const MatrixXd across = rotation.rightCols(count - 1);
    const EigenSolver solver(across.transpose() * curvature * across);
    std::vector<Index> order(count - 1);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{},
                             [&](Index k) { return std::abs(solver.eigenvalues()[k]); });
    rotation.rightCols(count - 1) = across * MatrixXd(solver.eigenvectors()(Eigen::indexing::all, order));
    rotate(factors, rotation);
  }

  // The legs give a dual of axis 0 as well. Where A has fewer columns than rows it is the better one, as it
  // also tells how the kink moves with the spots that A cannot move.
  const VectorXd gradient = loadings.transpose() * legs;
  if (steep && std::abs(gradient[0]) > 0.5 * gradient.norm()) {
    factors.duals.row(0) =
        (legs.transpose() - gradient.tail(count - 1).transpose() * factors.duals.bottomRows(count - 1)) /
        gradient[0];
  }
  return legs;
}

void rotate_off_lattice(Factors& factors) {
  const Index count = factors.loadings.cols();
  if (count == 1) return;
  const MatrixXd lattice = short_lattice_vectors(count);
  const MatrixXd normals = kink_normals(factors.loadings);
  // A fixed sequence of turns in coordinate planes; each is kept if it helps.
  std::minstd_rand turns;
  MatrixXd best = MatrixXd::Identity(count, count);
  double least = INFINITY;
  for (int n = 0; n < 8 * count * (count - 1); ++n) {
    const auto k = static_cast<Index>(turns() % count);
    const auto l = static_cast<Index>((k + 1 + turns() % (count - 1)) % count);
    const double angle = std::numbers::pi / 2 * static_cast<double>(turns()) / std::minstd_rand::max();
    MatrixXd rotation = best;
    rotation.applyOnTheRight(k, l, Eigen::JacobiRotation<double>(std::cos(angle), std::sin(angle)));
    const double score = aliasing(rotation.transpose() * normals, lattice);
    if (score < least) {
      least = score;
      best = rotation;
    }
  }
  rotate(factors, best);
}

}  // namespace wicker::pricing
