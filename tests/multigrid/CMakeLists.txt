add_subdirectory(fourier)
add_subdirectory(solver)
