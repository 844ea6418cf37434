add_subdirectory(fourier)
add_subdirectory(solver)
add_subdirectory(threads)
