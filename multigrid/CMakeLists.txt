wicker_add_layer(multigrid
  cycle/hierarchy.cpp
  cycle/level.cpp
  cycle/plan.cpp
  error.cpp
  grid/axis.cpp
  grid/field.cpp
  grid/layout.cpp
  grid/stencil.cpp
  kernels/kernels.cpp
)
target_link_libraries(wicker_multigrid PRIVATE Eigen3::Eigen fmt::fmt hwy::hwy OpenMP::OpenMP_CXX)
add_subdirectory(fourier)
