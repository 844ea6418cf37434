# The product as its users get it, in folders outside the checkout. These need every part.
if(NOT WICKER_INSTALL OR NOT TARGET wicker_python OR NOT TARGET wicker_quantlib OR NOT TARGET wicker-mpi)
  wicker_skip("the tests of the packages and the docs" "one of the parts that they install")
  return()
endif()

foreach(name consumers installers pip portability docs)
  add_test(NAME package_${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(package_${name} PROPERTIES TIMEOUT 900 COST 100
                       ENVIRONMENT "WICKER_BUILD=${PROJECT_BINARY_DIR};CXX=${CMAKE_CXX_COMPILER}")
endforeach()
