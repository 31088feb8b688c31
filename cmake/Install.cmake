# Installs the C++ core for `find_package(camcore)`. Every path in the package is relative, so it can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/camcore")
install(TARGETS camcore EXPORT camcoreTargets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY cpp/include/camcore TYPE INCLUDE)
install(EXPORT camcoreTargets NAMESPACE camcore:: DESTINATION "${config_dir}")
# Public names are kept, so source written for an earlier minor version compiles. The ABI is the SOVERSION's concern.
write_basic_package_version_file("${PROJECT_BINARY_DIR}/camcoreConfigVersion.cmake" VERSION ${camcore_VERSION}
                                 COMPATIBILITY SameMajorVersion)
install(FILES cmake/camcoreConfig.cmake "${PROJECT_BINARY_DIR}/camcoreConfigVersion.cmake" DESTINATION "${config_dir}")
if(NOT camcore_wheel)  # A wheel has them in its metadata.
  install(FILES LICENSE NOTICE DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/camcore")
endif()
