wicker_add_test(fourier
  SOURCES chapter_test.cpp omega_table_test.cpp periodic_test.cpp process_test.cpp smoothing_test.cpp
  LIBRARIES wicker::multigrid)
