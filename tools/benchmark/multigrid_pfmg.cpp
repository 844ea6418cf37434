#include "tools/benchmark/multigrid_pfmg.hpp"

#include <HYPRE_struct_ls.h>
#include <mpi.h>

#include <array>

#include <fmt/format.h>

#include "tools/benchmark/multigrid_benchmark.hpp"

namespace wicker::tools::multigrid_benchmark {
namespace {

using Corner = std::array<HYPRE_Int, 3>;

/// The matrix and the vectors. Entry 0 of the stencil is the centre, 1 to 3 lie below it and 4 to 6 above.
class HypreSystem {
 public:
  HypreSystem(const Cells& cells, int storage) : upper{cells[0] - 1, cells[1] - 1, cells[2] - 1} {
    HYPRE_StructGridCreate(MPI_COMM_SELF, 3, &grid_);
    HYPRE_StructGridSetExtents(grid_, lower.data(), upper.data());
    HYPRE_StructGridAssemble(grid_);
    assemble_matrix(cells, storage);
    for (HYPRE_StructVector* vector : {&b, &x}) {
      HYPRE_StructVectorCreate(MPI_COMM_SELF, grid_, vector);
      HYPRE_StructVectorInitialize(*vector);
      HYPRE_StructVectorSetBoxValues(*vector, lower.data(), upper.data(),
                                     filled(vector == &b ? 1 : 0).data());
      HYPRE_StructVectorAssemble(*vector);
    }
  }
  HypreSystem(const HypreSystem&) = delete;
  HypreSystem& operator=(const HypreSystem&) = delete;
  ~HypreSystem() {
    HYPRE_StructVectorDestroy(x);
    HYPRE_StructVectorDestroy(b);
    HYPRE_StructMatrixDestroy(a);
    HYPRE_StructStencilDestroy(stencil_);
    HYPRE_StructGridDestroy(grid_);
  }

  [[nodiscard]] std::vector<double> filled(double value) const {
    std::vector<double> values(static_cast<std::size_t>(upper[0]) * upper[1] * upper[2], value);
    return values;
  }

  Corner lower{1, 1, 1};
  Corner upper;
  HYPRE_StructMatrix a = nullptr;
  HYPRE_StructVector b = nullptr;
  HYPRE_StructVector x = nullptr;

 private:
  void assemble_matrix(const Cells& cells, int storage) {
    const int size = storage == 1 ? 4 : 7;
    std::array<HYPRE_Int, 7> entries{0, 1, 2, 3, 4, 5, 6};
    std::array<double, 7> weights{};
    HYPRE_StructStencilCreate(3, size, &stencil_);
    for (int entry = 0; entry < 7; ++entry) {
      Corner offset{};
      if (entry > 0) {
        const int axis = (entry - 1) % 3;
        offset[axis] = entry <= 3 ? -1 : 1;
        weights[entry] = -static_cast<double>(cells[axis]) * cells[axis];
        weights[0] -= weights[entry];
      }
      if (entry < size) HYPRE_StructStencilSetElement(stencil_, entry, offset.data());
    }
    HYPRE_StructMatrixCreate(MPI_COMM_SELF, grid_, stencil_, &a);
    HYPRE_StructMatrixSetSymmetric(a, storage == 1 ? 1 : 0);
    if (storage == 2) HYPRE_StructMatrixSetConstantEntries(a, size, entries.data());
    HYPRE_StructMatrixInitialize(a);
    if (storage == 2) HYPRE_StructMatrixSetConstantValues(a, size, entries.data(), weights.data());
    for (HYPRE_Int entry = 0; storage != 2 && entry < size; ++entry) {
      HYPRE_StructMatrixSetBoxValues(a, lower.data(), upper.data(), 1, &entry, filled(weights[entry]).data());
      if (entry == 0) continue;
      Corner face_lower = lower;
      Corner face_upper = upper;
      const int axis = (entry - 1) % 3;
      face_lower[axis] = face_upper[axis] = entry <= 3 ? lower[axis] : upper[axis];
      HYPRE_StructMatrixSetBoxValues(a, face_lower.data(), face_upper.data(), 1, &entry, filled(0).data());
    }
    HYPRE_StructMatrixAssemble(a);
  }

  HYPRE_StructGrid grid_ = nullptr;
  HYPRE_StructStencil stencil_ = nullptr;
};

int solve_by_pcg(HypreSystem& system, HYPRE_StructSolver pfmg, double tolerance, int max_cycles) {
  HYPRE_StructSolver pcg = nullptr;
  HYPRE_StructPCGCreate(MPI_COMM_SELF, &pcg);
  HYPRE_StructPCGSetTol(pcg, tolerance);
  HYPRE_StructPCGSetMaxIter(pcg, max_cycles);
  HYPRE_StructPCGSetTwoNorm(pcg, 1);
  HYPRE_StructPCGSetPrecond(pcg, HYPRE_StructPFMGSolve, HYPRE_StructPFMGSetup, pfmg);
  HYPRE_StructPCGSetup(pcg, system.a, system.b, system.x);
  HYPRE_StructPCGSolve(pcg, system.a, system.b, system.x);
  HYPRE_Int cycles = 0;
  HYPRE_StructPCGGetNumIterations(pcg, &cycles);
  HYPRE_StructPCGDestroy(pcg);
  return cycles;
}

}  // namespace

HypreSession::HypreSession() {
  MPI_Init(nullptr, nullptr);
  HYPRE_Init();
}

HypreSession::~HypreSession() {
  HYPRE_Finalize();
  MPI_Finalize();
}

std::string PfmgSettings::name() const {
  const std::array relaxations{"Jacobi", "symmetric red-black", "red-black"};
  const std::array storages{"", ", symmetric storage", ""};
  return fmt::format("V({},{}), {}{}{}{}", pre_sweeps, post_sweeps, relaxations.at(relaxation - 1),
                     skip == 1 ? ", skipping" : "", storages.at(storage), pcg == 1 ? ", in CG" : "");
}

PfmgRun run_pfmg(const Cells& cells, const PfmgSettings& settings, double tolerance, int max_cycles) {
  HypreSystem system(cells, settings.storage);
  PfmgRun run{system.filled(0)};
  HYPRE_StructSolver pfmg = nullptr;
  run.seconds = best_seconds(1, [&] {
    HYPRE_StructPFMGCreate(MPI_COMM_SELF, &pfmg);
    HYPRE_StructPFMGSetRelaxType(pfmg, settings.relaxation);
    HYPRE_StructPFMGSetRAPType(pfmg, settings.relaxation == 1 ? 0 : 1);
    HYPRE_StructPFMGSetNumPreRelax(pfmg, settings.pre_sweeps);
    HYPRE_StructPFMGSetNumPostRelax(pfmg, settings.post_sweeps);
    HYPRE_StructPFMGSetSkipRelax(pfmg, settings.skip);
    HYPRE_StructPFMGSetZeroGuess(pfmg);
    HYPRE_StructPFMGSetTol(pfmg, settings.pcg == 1 ? 0 : tolerance);
    HYPRE_StructPFMGSetMaxIter(pfmg, settings.pcg == 1 ? 1 : max_cycles);
    if (settings.pcg == 1) {
      run.cycles = solve_by_pcg(system, pfmg, tolerance, max_cycles);
      return;
    }
    HYPRE_StructPFMGSetup(pfmg, system.a, system.b, system.x);
    HYPRE_StructPFMGSolve(pfmg, system.a, system.b, system.x);
    HYPRE_StructPFMGGetNumIterations(pfmg, &run.cycles);
  });
  HYPRE_StructPFMGDestroy(pfmg);
  HYPRE_StructVectorGetBoxValues(system.x, system.lower.data(), system.upper.data(), run.values.data());
  HYPRE_ClearAllErrors();  // The caller judges a run by its residual.
  return run;
}

}  // namespace wicker::tools::multigrid_benchmark
