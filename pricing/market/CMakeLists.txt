target_sources(wicker_pricing PRIVATE
  checked_surface.cpp
  fit/fit_cache.cpp
  fit/misfit.cpp
  fit/normal_equations.cpp
  fit/quote_fit.cpp
  fit/roughness.cpp
  lamperti_table.cpp
  local_vol/smile_slice.cpp
  local_vol/smooth_calendar.cpp
  local_vol/spline_shape.cpp
  price_map.cpp
  quotes/checked_quotes.cpp
  quotes/quote_forward.cpp
  smile.cpp
  surface.cpp
)
