add_library(wicker_describe STATIC command.cpp completion.cpp man_page.cpp outline.cpp)
wicker_configure(wicker_describe)
target_compile_definitions(wicker_describe PRIVATE WICKER_VERSION="${PROJECT_VERSION}")
target_link_libraries(wicker_describe PUBLIC wicker_cli)
