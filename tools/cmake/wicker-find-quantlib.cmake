# Defines QuantLib::QuantLib where there is a QuantLib. Only one that was built with CMake has a package.
if(NOT TARGET QuantLib::QuantLib AND NOT CMAKE_DISABLE_FIND_PACKAGE_QuantLib)
  find_package(QuantLib CONFIG QUIET)
  if(NOT TARGET QuantLib::QuantLib)
    find_path(QuantLib_INCLUDE_DIR ql/version.hpp)
    find_library(QuantLib_LIBRARY QuantLib)
    mark_as_advanced(QuantLib_INCLUDE_DIR QuantLib_LIBRARY)
    if(QuantLib_INCLUDE_DIR AND QuantLib_LIBRARY)
      add_library(QuantLib::QuantLib UNKNOWN IMPORTED)
      set_target_properties(QuantLib::QuantLib PROPERTIES IMPORTED_LOCATION "${QuantLib_LIBRARY}"
                                                          INTERFACE_INCLUDE_DIRECTORIES "${QuantLib_INCLUDE_DIR}")
    endif()
  endif()
endif()
