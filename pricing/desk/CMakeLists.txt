target_sources(wicker_pricing PRIVATE
  aged.cpp
  exercise_region.cpp
  exposure.cpp
  implied.cpp
  ladder.cpp
  levels.cpp
  market.cpp
  repricer.cpp
  roots.cpp
  shift.cpp
)
