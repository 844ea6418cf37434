wicker_add_test(multigrid
  SOURCES allocation_test.cpp boundary_test.cpp kernels_test.cpp matrices_test.cpp obstacle_test.cpp pass_test.cpp
          plain_twin.cpp solve_test.cpp variants_test.cpp
  LIBRARIES wicker::multigrid Eigen3::Eigen hwy::hwy)
# Spinning threads would take minutes on a machine that other tests keep busy.
set_tests_properties(multigrid PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
