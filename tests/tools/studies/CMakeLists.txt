wicker_add_test(studies SOURCES report_test.cpp verdict_test.cpp LIBRARIES wicker_validate)
