add_library(wicker_lfa STATIC command.cpp findings.cpp notation.cpp processes.cpp)
wicker_configure(wicker_lfa)
target_link_libraries(wicker_lfa PUBLIC wicker_cli wicker_report)
