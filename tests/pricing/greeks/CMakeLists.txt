wicker_add_test(greeks SOURCES bumps.cpp ladders_test.cpp structured_test.cpp vanilla_test.cpp LIBRARIES wicker::pricing)
