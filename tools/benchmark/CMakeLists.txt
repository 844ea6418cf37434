add_library(wicker_harness STATIC harness.cpp)
wicker_configure(wicker_harness)
target_link_libraries(wicker_harness PUBLIC fmt::fmt)

add_subdirectory(pricing)

find_package(MPI COMPONENTS CXX)
find_path(HYPRE_INCLUDE_DIR HYPRE_struct_ls.h PATH_SUFFIXES hypre)
find_library(HYPRE_LIBRARY HYPRE)
if(MPI_CXX_FOUND AND HYPRE_INCLUDE_DIR AND HYPRE_LIBRARY)
  add_executable(wicker-bench-multigrid multigrid_hardware.cpp multigrid_main.cpp multigrid_method.cpp
                                        multigrid_pfmg.cpp multigrid_poisson.cpp)
  wicker_configure(wicker-bench-multigrid)
  target_include_directories(wicker-bench-multigrid SYSTEM PRIVATE ${HYPRE_INCLUDE_DIR})
  target_compile_definitions(wicker-bench-multigrid PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  # The triad must be vectorised to stand for the memory limit.
  target_compile_options(wicker-bench-multigrid PRIVATE $<$<CONFIG:Release>:-O2 -ftree-vectorize>)
  target_link_libraries(wicker-bench-multigrid PRIVATE wicker::multigrid wicker_harness ${HYPRE_LIBRARY} MPI::MPI_CXX)
  set_target_properties(wicker-bench-multigrid PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
else()
  wicker_skip("the multigrid benchmark" "libhypre-dev and libopenmpi-dev")
endif()
