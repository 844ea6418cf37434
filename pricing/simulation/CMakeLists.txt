target_sources(wicker_pricing PRIVATE
  error_bounds.cpp
  greeks/bumps.cpp
  greeks/differences.cpp
  paths/crossing.cpp
  paths/dynamics.cpp
  paths/ledger.cpp
  paths/mesh.cpp
  paths/observer.cpp
  random/bridge.cpp
  random/loadings.cpp
  random/sobol.cpp
  rows.cpp
  sampler.cpp
  scenario.cpp
  simulation.cpp
)
# Highway includes this file once per instruction set, so it must be compiled by itself.
set_source_files_properties(rows.cpp TARGET_DIRECTORY wicker_pricing PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(wicker_pricing SYSTEM PRIVATE ${WICKER_BOOST_INCLUDE_DIR})
