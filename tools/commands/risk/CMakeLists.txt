wicker_add_command(risk presentation.cpp)
target_link_libraries(wicker_risk PUBLIC wicker_report)
