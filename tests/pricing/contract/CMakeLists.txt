wicker_add_test(contract SOURCES note_test.cpp option_test.cpp LIBRARIES wicker::pricing)
