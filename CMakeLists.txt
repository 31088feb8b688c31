cmake_minimum_required(VERSION 3.21...4.0)
# Without VERSION, which would become the version of a parent project that states none.
project(camcore DESCRIPTION "Exact geometry and error analysis of cam mechanisms" LANGUAGES CXX)
include(cmake/Version.cmake)

option(CAMCORE_INSTALL "Install the headers, the library and the CMake package" ${PROJECT_IS_TOP_LEVEL})
option(CAMCORE_AVX2 "On x86-64, build the AVX2 kernels too" ON)
option(CAMCORE_AVX512 "On x86-64, build the AVX-512 kernels too" ON)
option(CAMCORE_BUILD_TESTS "Build the C++ tests (needs doctest)" OFF)
option(CAMCORE_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# A parent project may be making a wheel of its own.
if(SKBUILD AND PROJECT_IS_TOP_LEVEL)
  set(camcore_wheel ON)
  # One static library goes into both extension modules, and into the package for C++ programs to link.
  set(BUILD_SHARED_LIBS OFF)
  set(CMAKE_INSTALL_LIBDIR camcore/lib)
  set(CMAKE_INSTALL_INCLUDEDIR camcore/include)
endif()

add_subdirectory(cpp)

if(camcore_wheel)
  add_subdirectory(python)
endif()

if(CAMCORE_INSTALL)
  include(cmake/Install.cmake)
endif()

if(CAMCORE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(cpp/tests)
endif()
