# Installs the C++ core for `find_package(camcore)`.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/camcore")
install(TARGETS camcore EXPORT camcoreTargets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY cpp/include/camcore TYPE INCLUDE)
install(EXPORT camcoreTargets NAMESPACE camcore:: DESTINATION "${config_dir}")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/camcoreConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
install(FILES cmake/camcoreConfig.cmake "${PROJECT_BINARY_DIR}/camcoreConfigVersion.cmake" DESTINATION "${config_dir}")
