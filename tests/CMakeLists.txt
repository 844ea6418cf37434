find_package(doctest REQUIRED)

add_library(wicker_test_main STATIC main.cpp)
wicker_configure(wicker_test_main)
target_link_libraries(wicker_test_main PUBLIC doctest::doctest)
target_compile_definitions(wicker_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

add_subdirectory(multigrid)
add_subdirectory(pde)
add_subdirectory(pricing)
if(WICKER_BUILD_TOOLS)
  add_subdirectory(tools)
endif()
