wicker_add_test(market SOURCES fit_test.cpp lamperti_test.cpp quotes_test.cpp ssvi_test.cpp support.cpp LIBRARIES wicker::pricing)
