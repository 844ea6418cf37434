wicker_add_layer(multigrid
  error.cpp
)
target_link_libraries(wicker_multigrid PRIVATE Eigen3::Eigen fmt::fmt hwy::hwy OpenMP::OpenMP_CXX)
add_subdirectory(fourier)
