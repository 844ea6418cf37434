# What cpack makes of the installed tree: one archive of it all, and a .deb of each component.
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_VENDOR wicker)
set(CPACK_PACKAGE_CONTACT "wicker maintainers")
set(CPACK_PACKAGE_FILE_NAME wicker-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
# dpkg-shlibdeps finds what the programs load. It cannot see what the static libraries and Python need.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME wicker)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The program, its manual and its examples.")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "libwicker-dev, python3-wicker, wicker-mpi")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libwicker-dev)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The C++ libraries, their headers and their CMake package.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS libfmt-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SUGGESTS "libeigen3-dev, libquantlib0-dev")

set(CPACK_DEBIAN_MPI_PACKAGE_NAME wicker-mpi)
set(CPACK_DEBIAN_MPI_DESCRIPTION "The program for clusters.")
set(CPACK_DEBIAN_MPI_PACKAGE_RECOMMENDS openmpi-bin)

if(TARGET wicker_python)
  math(EXPR next_minor "${Python3_VERSION_MINOR} + 1")
  set(CPACK_DEBIAN_PYTHON_PACKAGE_NAME python3-wicker)
  set(CPACK_DEBIAN_PYTHON_DESCRIPTION "The Python module.")
  set(CPACK_DEBIAN_PYTHON_PACKAGE_DEPENDS
      "python3 (>= 3.${Python3_VERSION_MINOR}~), python3 (<< 3.${next_minor}), python3-numpy")
  set(CPACK_DEBIAN_PYTHON_PACKAGE_SUGGESTS python3-pandas)
endif()

# In release 1.0.0 the program's package holds the files of all four.
foreach(component LIBRARY MPI PYTHON)
  set(CPACK_DEBIAN_${component}_PACKAGE_REPLACES "wicker (<< 1.1.0)")
  set(CPACK_DEBIAN_${component}_PACKAGE_BREAKS "wicker (<< 1.1.0)")
endforeach()

include(CPack)
