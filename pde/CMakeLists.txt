wicker_add_layer(pde
  combination/combination.cpp
  combination/estimator.cpp
  combination/ladder.cpp
  combination/surpluses.cpp
  grid.cpp
  grid_task.cpp
  march/adjoint.cpp
  march/cross_terms.cpp
  march/march.cpp
  march/step_kernels.cpp
  march/stepper.cpp
  problem.cpp
  threaded_executor.cpp
  time_grid.cpp
)
target_link_libraries(wicker_pde PUBLIC wicker::multigrid)
