target_sources(wicker_pricing PRIVATE
  price_map.cpp
  surface.cpp
)
