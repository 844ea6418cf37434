# Each file of data/ becomes one string of published_data.hpp.
set(definitions "")
foreach(file papers/smoothing.csv papers/cycles.csv papers/products.csv papers/multicolour.csv
             papers/composite.csv references/published.jsonl references/structured.jsonl)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/${file})
  file(READ ${PROJECT_SOURCE_DIR}/data/${file} text)
  string(REGEX REPLACE "[^\n]*\"source\": \"computed:[^\n]*\n" "" text "${text}")  # Not from the literature.
  get_filename_component(name ${file} NAME_WE)
  string(APPEND definitions "const std::string_view ${name} = R\"data(${text})data\";\n")
endforeach()
file(CONFIGURE OUTPUT published_data.cpp @ONLY CONTENT [[
#include "tools/commands/validate/published_data.hpp"
namespace wicker::tools::validate::embedded {
@definitions@}
]])

wicker_add_command(validate
  figure.cpp
  fourier_tables.cpp
  presentation.cpp
  prices.cpp
  solver_tables.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/published_data.cpp
)
target_link_libraries(wicker_validate PUBLIC wicker_lfa)
