add_executable(wicker main.cpp)
wicker_configure(wicker)
set_target_properties(wicker PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The library wicker_<name> of the program, from command.cpp and the other sources beside the caller.
function(wicker_add_command name)
  add_library(wicker_${name} STATIC command.cpp ${ARGN})
  wicker_configure(wicker_${name})
  target_link_libraries(wicker_${name} PUBLIC wicker_cli)
  target_link_libraries(wicker PRIVATE wicker_${name})
endfunction()

add_subdirectory(converge)
add_subdirectory(lfa)
add_subdirectory(price)
add_subdirectory(solve)
add_subdirectory(usage)
add_subdirectory(validate)
