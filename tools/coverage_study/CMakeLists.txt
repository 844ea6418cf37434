# The one-dimensional solver of tools/coverage.py. It links nothing of wicker, and is not installed.
add_executable(wicker-reference references/one_factor.cpp)
wicker_configure(wicker-reference)
target_compile_options(wicker-reference PRIVATE $<$<CONFIG:Release>:-O2>)
set_target_properties(wicker-reference PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
