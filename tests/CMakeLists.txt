find_package(doctest QUIET)
if(NOT doctest_FOUND)
  wicker_skip("the tests" doctest-dev)
  return()
endif()
find_package(OpenMP REQUIRED COMPONENTS CXX)  # For tests that play a host which uses it.

# The time goes into the libraries, so tests are quicker to run than to optimise.
add_compile_options($<$<CONFIG:Release>:-O1>)

add_library(wicker_test_main STATIC main.cpp)
wicker_configure(wicker_test_main)
target_link_libraries(wicker_test_main PUBLIC doctest::doctest)
target_compile_definitions(wicker_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

add_subdirectory(compatibility)
add_subdirectory(multigrid)
add_subdirectory(pde)
add_subdirectory(pricing)
if(TARGET wicker)
  add_subdirectory(tools)
endif()
