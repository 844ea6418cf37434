add_library(wicker_converge STATIC command.cpp plan.cpp plots.cpp presentation.cpp records.cpp study.cpp)
wicker_configure(wicker_converge)
target_link_libraries(wicker_converge PUBLIC wicker_cli wicker_report)
