# What every subcommand builds on, and `price`, which wicker-mpi has too.
add_library(wicker_cli STATIC
  arguments.cpp
  command_line.cpp
  price.cpp
)
wicker_configure(wicker_cli)
target_compile_definitions(wicker_cli PRIVATE WICKER_VERSION="${PROJECT_VERSION}")
target_link_libraries(wicker_cli PUBLIC wicker_book PRIVATE CLI11::CLI11)

add_executable(wicker
  main.cpp
  solve.cpp
)
wicker_configure(wicker)
target_link_libraries(wicker PRIVATE wicker_cli wicker_converge wicker_lfa wicker_solve wicker_usage wicker_validate)
set_target_properties(wicker PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
