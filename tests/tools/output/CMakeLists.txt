wicker_add_test(output SOURCES findings_test.cpp output_test.cpp LIBRARIES wicker_book)
