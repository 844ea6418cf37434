wicker_add_command(lfa findings.cpp notation.cpp processes.cpp)
target_link_libraries(wicker_lfa PUBLIC wicker_report)
