target_sources(wicker_pricing PRIVATE
  checked_surface.cpp
  lamperti_table.cpp
  price_map.cpp
  smile.cpp
  smile_slice.cpp
  smooth_calendar.cpp
  surface.cpp
)
