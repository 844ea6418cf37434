# From files, flags and values to trades. The Python module shares it with the programs.
add_library(wicker_input STATIC
  book_reader.cpp
  fields/forms.cpp
  fields/keys.cpp
  fields/table.cpp
  market/correlation_file.cpp
  market/correlation_forms.cpp
  market/correlation_table.cpp
  market/correlation_value.cpp
  market/surface_file.cpp
  market/surface_pool.cpp
  market/surface_value.cpp
  syntax/json.cpp
  syntax/json_splitter.cpp
  syntax/table_reader.cpp
  table/csv_book.cpp
  table/heading.cpp
  text/date.cpp
  text/decoder.cpp
  text/number.cpp
  text/tenor.cpp
  text/text_stream.cpp
  text/words.cpp
  trade/cells.cpp
  trade/field_reader.cpp
  trade/given_fields.cpp
  trade/time_reader.cpp
  trade/trade_parser.cpp
  trade/trade_reader.cpp
  trade/wording.cpp
  value.cpp
)
wicker_configure(wicker_input)
target_link_libraries(wicker_input PUBLIC wicker::pricing fmt::fmt PRIVATE nlohmann_json::nlohmann_json)
