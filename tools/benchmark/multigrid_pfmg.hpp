// hypre's PFMG on -Laplace u = 1 in the unit cube of three dimensions, on one rank.
#pragma once

#include <string>
#include <vector>

namespace wicker::tools::multigrid_benchmark {

/// hypre and MPI live as long as this does. There can be only one, once.
class HypreSession {
 public:
  HypreSession();
  HypreSession(const HypreSession&) = delete;
  HypreSession& operator=(const HypreSession&) = delete;
  ~HypreSession();
};

struct PfmgSettings {
  int relaxation = 2;  ///< 1 weighted Jacobi, with Galerkin operators; 2 symmetric red-black; 3 red-black.
  int pre_sweeps = 1;
  int post_sweeps = 1;
  int skip = 1;     ///< 1 relaxes only on some of the semicoarsened levels.
  int storage = 0;  ///< 0 every coefficient; 1 symmetric; 2 constant coefficients.
  int pcg = 0;      ///< 1 makes PFMG the preconditioner of conjugate gradients.

  bool operator==(const PfmgSettings&) const = default;
  [[nodiscard]] std::string name() const;
};

struct PfmgRun {
  std::vector<double> values;
  int cycles = 0;
  double seconds = 0;  ///< Of the set-up and the solve, but not of assembling the matrix.
};

[[nodiscard]] PfmgRun run_pfmg(const std::vector<int>& cells, const PfmgSettings& settings, double tolerance,
                               int max_cycles);

}  // namespace wicker::tools::multigrid_benchmark
