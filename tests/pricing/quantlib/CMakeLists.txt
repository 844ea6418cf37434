if(TARGET wicker::quantlib)
  wicker_add_test(quantlib SOURCES behaviour_test.cpp market_test.cpp peers_test.cpp LIBRARIES wicker::quantlib)
endif()
