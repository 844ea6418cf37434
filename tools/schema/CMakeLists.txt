# The JSON Schema and the Python stub, as the table of fields gives them.
add_library(wicker_schema STATIC python_stub.cpp schema.cpp)
wicker_configure(wicker_schema)
target_link_libraries(wicker_schema PUBLIC wicker_input wicker_output)

add_executable(write_descriptions EXCLUDE_FROM_ALL main.cpp)
wicker_configure(write_descriptions)
target_link_libraries(write_descriptions PRIVATE wicker_schema)
add_custom_target(describe_fields COMMAND write_descriptions WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
