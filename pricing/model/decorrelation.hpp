// The matrix A, with A A' = covariance, that turns correlated log-returns into independent Brownian motions.
// Any rotation of its columns would do, and the choice decides how many cells each axis needs.
#pragma once

#include <Eigen/Core>

namespace wicker::pricing {

struct Factors {
  Eigen::MatrixXd loadings;  ///< A: a row per leg, and a column per independent factor.
  Eigen::MatrixXd duals;     ///< A left inverse of A.
};

/// As many factors as the covariance has rank.
[[nodiscard]] Factors decorrelate(const Eigen::MatrixXd& covariance);

/// The factors of a changed covariance that lie nearest to the given ones, and are as many.
[[nodiscard]] Factors nearest_factors(const Eigen::MatrixXd& covariance, const Factors& near);

/// For the sum of the legs, with these forwards. Axis 0 becomes the normal of the kink "sum = strike" at its
/// most likely point, and the others the principal directions of the sum's curvature there, strongest first.
/// Returns the legs' values at that point.
Eigen::VectorXd rotate_across_kink(Factors& factors, const Eigen::VectorXd& forwards, double strike);

/// For the largest or smallest leg. Turns every kink away from the lattice's directions, so that the errors
/// of sampling it cancel along its length.
void rotate_off_lattice(Factors& factors);

}  // namespace wicker::pricing
