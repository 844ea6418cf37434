wicker_add_test(threads SOURCES cores_test.cpp team_test.cpp LIBRARIES wicker::multigrid)
