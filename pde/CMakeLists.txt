wicker_add_layer(pde
  grid_task.cpp
)
target_link_libraries(wicker_pde PUBLIC wicker::multigrid PRIVATE Eigen3::Eigen fmt::fmt hwy::hwy OpenMP::OpenMP_CXX)
