target_sources(wicker_pricing PRIVATE
  checked_trade.cpp
  correlation.cpp
  magnitudes.cpp
  options.cpp
  schedule.cpp
  term_structure.cpp
)
