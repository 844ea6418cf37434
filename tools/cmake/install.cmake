# The installed tree, which may be moved as a whole. Each component becomes one .deb.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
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
configure_file(${CMAKE_CURRENT_LIST_DIR}/wicker-config.cmake.in package/wicker-config.cmake @ONLY)
write_basic_package_version_file(package/wicker-config-version.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_LIST_DIR}/wicker-find-quantlib.cmake DESTINATION ${package_dir})

if(TARGET wicker-mpi)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME mpi)
  install(TARGETS wicker-mpi)
endif()

if(TARGET wicker_python)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME python)
  # The folder depends on the prefix, which `cmake --install --prefix` and cpack choose only when they run.
  install(CODE "execute_process(
    COMMAND \"${Python3_EXECUTABLE}\" \"${PROJECT_SOURCE_DIR}/tools/python/site_folder.py\" \"\${CMAKE_INSTALL_PREFIX}\"
    OUTPUT_VARIABLE site_folder OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)")
  install(TARGETS wicker_python DESTINATION "\${site_folder}/wicker")
  install(DIRECTORY tools/python/wicker DESTINATION "\${site_folder}" PATTERN __pycache__ EXCLUDE)
endif()

if(TARGET wicker)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
  install(TARGETS wicker)
  install(DIRECTORY data/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/wicker)
  install(FILES data/trade.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/wicker)
  # The manual and data/ link to each other, so they lie as they do in the sources.
  install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/wicker)
  install(DIRECTORY data docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/wicker)
  if(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(OUTPUT wicker.1 wicker.bash DEPENDS wicker
                       COMMAND wicker usage man > wicker.1 COMMAND wicker usage bash > wicker.bash)
    add_custom_target(wicker_usage_files ALL DEPENDS wicker.1 wicker.bash)
    install(FILES ${PROJECT_BINARY_DIR}/wicker.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${PROJECT_BINARY_DIR}/wicker.bash RENAME wicker
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  endif()
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(${CMAKE_CURRENT_LIST_DIR}/installers.cmake)
endif()
