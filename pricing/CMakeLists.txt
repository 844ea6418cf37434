wicker_add_layer(pricing
  closed_form.cpp
  engine.cpp
)
target_link_libraries(wicker_pricing PUBLIC wicker::pde PRIVATE Eigen3::Eigen fmt::fmt hwy::hwy OpenMP::OpenMP_CXX)
add_subdirectory(trade)
