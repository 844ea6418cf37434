add_library(wicker_usage STATIC command.cpp completion.cpp man_page.cpp outline.cpp)
wicker_configure(wicker_usage)
target_compile_definitions(wicker_usage PRIVATE WICKER_VERSION="${PROJECT_VERSION}")
target_link_libraries(wicker_usage PUBLIC wicker_cli)
