wicker_add_test(multigrid
  SOURCES allocation_test.cpp boundary_test.cpp kernels_test.cpp matrices_test.cpp obstacle_test.cpp pass_test.cpp
          plain_twin.cpp ../../allocations.cpp solve_test.cpp variants_test.cpp
  LIBRARIES wicker::multigrid Eigen3::Eigen hwy::hwy)
