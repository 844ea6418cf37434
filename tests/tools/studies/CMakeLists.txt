wicker_add_test(studies SOURCES cycle_tables_test.cpp report_test.cpp verdict_test.cpp LIBRARIES wicker_validate)
