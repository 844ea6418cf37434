wicker_add_test(desk SOURCES market_test.cpp picture_test.cpp roots_test.cpp LIBRARIES wicker::pricing)
