if(Python3_Development.Module_FOUND)
  find_package(pybind11 2.10 CONFIG QUIET)
endif()
if(NOT TARGET pybind11::headers)
  wicker_skip("the Python module" "python3-dev and pybind11-dev")
  return()
endif()

# The build tree holds an importable copy of the package, in python/.
set(package ${PROJECT_BINARY_DIR}/python/wicker)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/wicker wicker/*.py wicker/*.pyi)
foreach(file IN LISTS files ITEMS py.typed)
  configure_file(wicker/${file} ${package}/${file} COPYONLY)
endforeach()

Python3_add_library(wicker_python MODULE WITH_SOABI background.cpp core.cpp desk.cpp reading.cpp)
wicker_configure(wicker_python)
target_compile_definitions(wicker_python PRIVATE WICKER_VERSION="${PROJECT_VERSION}")
target_link_libraries(wicker_python PRIVATE wicker_book pybind11::headers)
target_link_options(wicker_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
set_target_properties(wicker_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY $<1:${package}>
                                               CXX_VISIBILITY_PRESET hidden)
