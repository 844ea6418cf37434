target_sources(wicker_multigrid PRIVATE
  ../omega_table.cpp
  periodic/periodic_grid.cpp
  periodic/scheme.cpp
  process/algebra.cpp
  process/factors.cpp
  process/harmonics.cpp
  process/operators.cpp
  process/stencil.cpp
  smoothing/moments.cpp
  smoothing/red_black.cpp
  smoothing/table_generator.cpp
)

# Each line of the table becomes the initialiser of one TableRow.
set(table ${PROJECT_SOURCE_DIR}/data/omega_table.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(STRINGS ${table} rows REGEX "^[0-9]")
list(TRANSFORM rows REPLACE "^([^,]+,[^,]+,[^,]+,[^,]+,[^,]+),(.+)$" "{\\1, {\\2}},")
list(JOIN rows "\n" rows)
file(CONFIGURE OUTPUT generated/omega_table.inc CONTENT "${rows}\n")
target_include_directories(wicker_multigrid PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
