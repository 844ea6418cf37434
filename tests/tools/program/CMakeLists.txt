# The programs, run as their users run them.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

function(wicker_add_program_test name)
  add_test(NAME program_${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(program_${name} PROPERTIES TIMEOUT 300 ENVIRONMENT "WICKER=$<TARGET_FILE:wicker>;${ARGN}")
endfunction()

wicker_add_program_test(price)
wicker_add_program_test(book)
wicker_add_program_test(limits)
wicker_add_program_test(examples)
wicker_add_program_test(solve)
if(TARGET wicker-mpi)
  wicker_add_program_test(cluster WICKER_MPI=$<TARGET_FILE:wicker-mpi> MPIRUN=${MPIEXEC_EXECUTABLE})
endif()
