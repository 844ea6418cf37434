target_sources(wicker_pricing PRIVATE
  barrier_terms.cpp
  checked_trade.cpp
  correlation.cpp
  dividends.cpp
  magnitudes.cpp
  note_terms.cpp
  options.cpp
  plausibility.cpp
  schedule.cpp
  term_structure.cpp
  underlying_terms.cpp
)
