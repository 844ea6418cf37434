cmake_minimum_required(VERSION 3.22)
project(wicker VERSION 1.0.0 DESCRIPTION "Basket option pricer" LANGUAGES CXX)

option(WICKER_BUILD_TOOLS "Build the programs" ${PROJECT_IS_TOP_LEVEL})
option(WICKER_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(WICKER_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(tools/cmake/targets.cmake)

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

add_subdirectory(multigrid)
add_subdirectory(pde)
add_subdirectory(pricing)
if(WICKER_BUILD_TOOLS)
  add_subdirectory(tools)
endif()
if(WICKER_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
