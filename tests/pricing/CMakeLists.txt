wicker_add_test(closed_form SOURCES closed_form_test.cpp LIBRARIES wicker::pricing)
add_subdirectory(trade)
add_subdirectory(quantlib)
