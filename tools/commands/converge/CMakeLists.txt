wicker_add_command(converge description.cpp plan.cpp plots.cpp presentation.cpp records.cpp study.cpp)
target_link_libraries(wicker_converge PUBLIC wicker_report)
