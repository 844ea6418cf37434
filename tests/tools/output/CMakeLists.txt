wicker_add_test(output SOURCES output_test.cpp LIBRARIES wicker_book)
