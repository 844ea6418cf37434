wicker_add_test(market SOURCES lamperti_test.cpp ssvi_test.cpp support.cpp LIBRARIES wicker::pricing)
