# The installed tree, which may be moved as a whole, and the installers that cpack makes of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/wicker)

function(wicker_install_layers export)
  foreach(layer IN LISTS ARGN)
    install(TARGETS wicker_${layer} EXPORT ${export} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    get_target_property(folder wicker_${layer} SOURCE_DIR)
    install(DIRECTORY ${folder}/include/ TYPE INCLUDE)
  endforeach()
  install(EXPORT ${export} NAMESPACE wicker:: DESTINATION ${package_dir})
endfunction()

wicker_install_layers(wicker-targets multigrid pde pricing)
if(TARGET wicker_quantlib)
  wicker_install_layers(wicker-quantlib-targets quantlib)
endif()
write_basic_package_version_file(wicker-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/wicker-config.cmake ${CMAKE_CURRENT_LIST_DIR}/wicker-find-quantlib.cmake
              ${PROJECT_BINARY_DIR}/wicker-config-version.cmake
        DESTINATION ${package_dir})

if(TARGET wicker)
  install(TARGETS wicker)
  install(DIRECTORY data/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/wicker)
  install(FILES data/trade.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/wicker)
  install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/wicker)
  install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/wicker)
endif()
if(TARGET wicker-mpi)
  install(TARGETS wicker-mpi)
endif()

if(TARGET wicker_python)
  # The folder depends on the prefix, which `cmake --install --prefix` and cpack choose only when they run.
  install(CODE "execute_process(
    COMMAND \"${Python3_EXECUTABLE}\" \"${PROJECT_SOURCE_DIR}/tools/python/site_folder.py\" \"\${CMAKE_INSTALL_PREFIX}\"
    OUTPUT_VARIABLE site_folder OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)")
  install(TARGETS wicker_python DESTINATION "\${site_folder}/wicker")
  install(DIRECTORY tools/python/wicker DESTINATION "\${site_folder}" PATTERN __pycache__ EXCLUDE)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_PACKAGE_VENDOR wicker)
  set(CPACK_PACKAGE_CONTACT "wicker maintainers")
  set(CPACK_PACKAGE_DESCRIPTION "Prices European, Bermudan and American options on up to 100 assets, with an error
estimate and Greeks. Holds the program, the C++ libraries and the Python module.")
  set(CPACK_PACKAGE_FILE_NAME wicker-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  # dpkg-shlibdeps finds what the programs load. It cannot see what the static libraries and Python need.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libfmt-dev)
  if(TARGET wicker_python)
    math(EXPR next_minor "${Python3_VERSION_MINOR} + 1")
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
           ", python3 (>= 3.${Python3_VERSION_MINOR}~), python3 (<< 3.${next_minor}), python3-numpy")
  endif()
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libeigen3-dev, libquantlib0-dev, openmpi-bin, python3-pandas")
  include(CPack)
endif()
