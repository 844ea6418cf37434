wicker_add_test(trade SOURCES checked_trade_test.cpp correlation_test.cpp plausibility_test.cpp schedule_test.cpp
                              terms_test.cpp
                LIBRARIES wicker::pricing)
