wicker_add_command(usage completion.cpp man_page.cpp outline.cpp)
target_compile_definitions(wicker_usage PRIVATE WICKER_VERSION="${PROJECT_VERSION}")
