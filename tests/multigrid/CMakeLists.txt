add_subdirectory(fourier)
