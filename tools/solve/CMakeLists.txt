add_library(wicker_solve STATIC model_run.cpp)
wicker_configure(wicker_solve)
target_link_libraries(wicker_solve PUBLIC wicker::multigrid wicker_output fmt::fmt)
