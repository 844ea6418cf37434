set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  wicker_skip(wicker-mpi libopenmpi-dev)
  return()
endif()

add_executable(wicker-mpi
  cluster_workforce.cpp
  crew.cpp
  dispatcher.cpp
  main.cpp
  messenger.cpp
  service.cpp
  worker.cpp
)
wicker_configure(wicker-mpi)
target_link_libraries(wicker-mpi PRIVATE wicker_price wicker_risk MPI::MPI_CXX)
set_target_properties(wicker-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
