# Asked for 3.4, the package of Eigen 5 declines, and asked for a range, that of 3.4 does.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "wicker needs Eigen 3.4 or later, but ${Eigen3_DIR} holds ${Eigen3_VERSION}")
endif()
# Only the direction numbers of Sobol points are taken from Boost, from one header.
find_path(WICKER_BOOST_INCLUDE_DIR boost/random/sobol.hpp REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(Threads REQUIRED)

include(${CMAKE_CURRENT_LIST_DIR}/wicker-find-quantlib.cmake)

if(WICKER_BUILD_TOOLS OR WICKER_BUILD_TESTS)
  # The system's Python is the one that the system's packages serve, whatever comes first on the PATH.
  if(NOT DEFINED Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
    set(Python3_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that the module is built for")
  endif()
  find_package(Python3 3.10 QUIET COMPONENTS Interpreter OPTIONAL_COMPONENTS Development.Module)
endif()
