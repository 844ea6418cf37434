add_subdirectory(trade)
