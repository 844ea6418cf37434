# Programs and files of release 1.0.0, made and checked with it. They must keep working as they are, so a change
# that needs one of them edited breaks a user. runs.json says how results/ and unfinished/ came from books/.
wicker_add_test(compatibility_client SOURCES client_test.cpp LIBRARIES wicker::pricing Eigen3::Eigen)
if(TARGET wicker_quantlib)
  target_sources(test_compatibility_client PRIVATE quantlib_client_test.cpp)
  target_link_libraries(test_compatibility_client PRIVATE wicker::quantlib)
endif()

if(TARGET wicker)
  add_test(NAME compatibility_files COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/files_test.py)
  set_tests_properties(compatibility_files PROPERTIES TIMEOUT 300 ENVIRONMENT WICKER=$<TARGET_FILE:wicker>)
endif()
if(TARGET wicker_python)
  add_test(NAME compatibility_script COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/script_test.py)
  set_tests_properties(compatibility_script PROPERTIES TIMEOUT 300 ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()
