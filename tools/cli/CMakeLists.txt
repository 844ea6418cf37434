# What every subcommand builds on: its declaration as data, and the arguments that several share.
add_library(wicker_cli STATIC
  arguments.cpp
  command_line.cpp
  trade_source.cpp
)
wicker_configure(wicker_cli)
target_compile_definitions(wicker_cli PRIVATE WICKER_VERSION="${PROJECT_VERSION}")
target_link_libraries(wicker_cli PUBLIC wicker_book PRIVATE CLI11::CLI11)
