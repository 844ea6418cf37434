wicker_add_test(pde
  SOURCES combination_test.cpp event_kernels_test.cpp lines_test.cpp march_test.cpp step_kernels_test.cpp
          time_steps_test.cpp ../allocations.cpp
  LIBRARIES wicker::pde)
