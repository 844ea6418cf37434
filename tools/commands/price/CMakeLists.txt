wicker_add_command(price picture.cpp plots.cpp terms.cpp)
target_link_libraries(wicker_price PUBLIC wicker_report)
