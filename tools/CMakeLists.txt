find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(input)
add_subdirectory(output)
add_subdirectory(book)
add_subdirectory(cli)
add_subdirectory(report)
