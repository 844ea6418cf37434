if(TARGET wicker_python)
  add_test(NAME python COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/module_test.py)
  set_tests_properties(python PROPERTIES TIMEOUT 300
                       ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;WICKER=$<TARGET_FILE:wicker>")
endif()
