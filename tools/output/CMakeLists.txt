add_library(wicker_output STATIC
  columns.cpp
  digits.cpp
  escape.cpp
  interrupt.cpp
  sink.cpp
)
wicker_configure(wicker_output)
target_link_libraries(wicker_output PUBLIC fmt::fmt PRIVATE wicker_input)
