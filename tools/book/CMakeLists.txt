# From a book to its results: scheduling, the order of the output, its formats, and resuming.
add_library(wicker_book STATIC
  book_queue.cpp
  lookahead.cpp
  outcome.cpp
  price_run.cpp
  results/checkpoint.cpp
  results/csv_results.cpp
  results/explanation.cpp
  results/findings.cpp
  results/json_results.cpp
  results/result_log.cpp
  results/table_results.cpp
  risk/book_risk.cpp
  risk/risk_records.cpp
  risk/risk_workload.cpp
  wire.cpp
  workforce.cpp
)
wicker_configure(wicker_book)
target_link_libraries(wicker_book PUBLIC wicker_input wicker_output Threads::Threads)
