target_sources(wicker_pricing PRIVATE
  contract.cpp
  note.cpp
  option.cpp
  pruning.cpp
  splits.cpp
  watch.cpp
)
