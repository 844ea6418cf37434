add_library(wicker_report STATIC bars.cpp console.cpp markup.cpp page.cpp plot.cpp table.cpp)
wicker_configure(wicker_report)
target_link_libraries(wicker_report PUBLIC wicker_output PRIVATE wicker::multigrid)
