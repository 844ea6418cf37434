# Settings that every target of the project shares. All are private, so nothing leaks to a consumer.
function(wicker_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                                           $<$<BOOL:${WICKER_WARNINGS_AS_ERRORS}>:-Werror>)
  # Eigen's allocator and alignment depend on the compiler's flags. Under another name, the linker cannot mix our
  # copy of its templates with a host's. It starts no threads either, even where the host's flags enable OpenMP.
  target_compile_definitions(${target} PRIVATE Eigen=wicker_eigen EIGEN_DONT_PARALLELIZE)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                                             UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# One layer of the library, wicker::<name>, whose public headers are in include/ beside the caller.
function(wicker_add_layer name)
  add_library(wicker_${name} STATIC ${ARGN})
  add_library(wicker::${name} ALIAS wicker_${name})
  wicker_configure(wicker_${name})
  target_include_directories(wicker_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  # Only the headers of Eigen and Highway are used, so users of the installed package need neither.
  target_link_libraries(wicker_${name} PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> fmt::fmt Threads::Threads)
  target_include_directories(wicker_${name} SYSTEM PRIVATE $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)
  target_compile_definitions(wicker_${name} PRIVATE HWY_IS_DEBUG_BUILD=0)  # Its assertions need its library.
  set_target_properties(wicker_${name} PROPERTIES EXPORT_NAME ${name})

  # A file that Highway includes once per instruction set must be compiled by itself.
  foreach(source IN LISTS ARGN)
    file(STRINGS ${source} includes_itself REGEX "hwy/foreach_target.h")
    if(includes_itself)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
endfunction()

# Reports a part that is left out because `packages` are missing.
function(wicker_skip part packages)
  if(WICKER_REQUIRE_ALL)
    message(SEND_ERROR "wicker: cannot build ${part} without ${packages}")
  else()
    message(STATUS "wicker: skipping ${part}, for want of ${packages}")
  endif()
endfunction()

# One doctest program, registered with CTest: wicker_add_test(name SOURCES ... LIBRARIES ...).
function(wicker_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "SOURCES;LIBRARIES")
  add_executable(test_${name} ${ARG_SOURCES})
  wicker_configure(test_${name})
  target_link_libraries(test_${name} PRIVATE wicker_test_main ${ARG_LIBRARIES})
  target_compile_definitions(test_${name} PRIVATE WICKER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  add_test(NAME ${name} COMMAND test_${name})
endfunction()
