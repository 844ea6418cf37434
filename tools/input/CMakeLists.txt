# From files, flags and values to trades. The Python module shares it with the programs.
add_library(wicker_input STATIC
  book_reader.cpp
  csv_book.cpp
  syntax/json.cpp
  syntax/json_splitter.cpp
  syntax/table_reader.cpp
  text/date.cpp
  text/decoder.cpp
  text/number.cpp
  text/text_stream.cpp
  text/words.cpp
  trade/cells.cpp
  trade/correlation_file.cpp
  trade/correlation_table.cpp
  trade/field_reader.cpp
  trade/fields.cpp
  trade/trade_reader.cpp
)
wicker_configure(wicker_input)
target_link_libraries(wicker_input PUBLIC wicker::pricing fmt::fmt PRIVATE nlohmann_json::nlohmann_json)
