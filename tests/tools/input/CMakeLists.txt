wicker_add_test(input
  SOURCES book_test.cpp correlation_file_test.cpp fields_test.cpp fuzz_readers.cpp heading_test.cpp
          round_trip_test.cpp surface_test.cpp text_test.cpp time_test.cpp
  LIBRARIES wicker_cli wicker_schema)

# For coverage, configure with CXX=clang++ CXXFLAGS=-fsanitize=fuzzer-no-link,address,undefined.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  add_executable(fuzz_readers EXCLUDE_FROM_ALL fuzz_readers.cpp)
  wicker_configure(fuzz_readers)
  target_link_libraries(fuzz_readers PRIVATE wicker_cli -fsanitize=fuzzer)
endif()
