wicker_add_test(products
  SOURCES against_simulation_test.cpp barriers_test.cpp extremes_test.cpp forwards_test.cpp notes_test.cpp
          ranked_test.cpp smile_test.cpp threads_test.cpp
  LIBRARIES wicker::pricing)
