wicker_add_test(pricing
  SOURCES closed_form_test.cpp curves_test.cpp limits_test.cpp prices_test.cpp properties_test.cpp
          smile_lines_test.cpp underlying_test.cpp
  LIBRARIES wicker::pricing OpenMP::OpenMP_CXX)
add_subdirectory(greeks)
add_subdirectory(products)
add_subdirectory(market)
add_subdirectory(contract)
add_subdirectory(desk)
add_subdirectory(simulation)
add_subdirectory(trade)
add_subdirectory(quantlib)
