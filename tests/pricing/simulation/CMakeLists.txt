wicker_add_test(simulation SOURCES greeks_test.cpp prices_test.cpp random_test.cpp LIBRARIES wicker::pricing)
