if(NOT TARGET wicker_python)
  return()
endif()

foreach(name module frames terms desk)
  add_test(NAME python_${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(python_${name} PROPERTIES TIMEOUT 300
                       ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;WICKER=$<TARGET_FILE:wicker>")
endforeach()
