if(NOT TARGET QuantLib::QuantLib)
  wicker_skip("the pricing benchmark" libquantlib0-dev)
  return()
endif()

add_executable(wicker-bench-empty empty.cpp)
wicker_configure(wicker-bench-empty)

add_executable(wicker-bench-pricing costs.cpp main.cpp program.cpp quantlib.cpp)
wicker_configure(wicker-bench-pricing)
add_dependencies(wicker-bench-pricing wicker wicker-bench-empty)
target_compile_definitions(wicker-bench-pricing PRIVATE
  WICKER_SOURCE_DIR="${PROJECT_SOURCE_DIR}" WICKER_BINARY_DIR="${PROJECT_BINARY_DIR}"
  WICKER_PROGRAM="$<TARGET_FILE:wicker>" WICKER_EMPTY_PROGRAM="$<TARGET_FILE:wicker-bench-empty>")
# The Monte Carlo engine is a template, so it gets the optimisation that the rest of QuantLib was built with.
target_compile_options(wicker-bench-pricing PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(wicker-bench-pricing PRIVATE wicker_harness wicker_input wicker_report QuantLib::QuantLib)
set_target_properties(wicker-bench-pricing PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
