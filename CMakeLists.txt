cmake_minimum_required(VERSION 3.21...4.0)
project(camcore VERSION 0.1.0 DESCRIPTION "Exact geometry and error analysis of cam mechanisms" LANGUAGES CXX)

option(CAMCORE_BUILD_TESTS "Build the C++ tests (needs doctest)" OFF)
option(CAMCORE_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

add_subdirectory(cpp)

if(SKBUILD)
  add_subdirectory(python)
else()
  include(cmake/Install.cmake)
endif()

if(CAMCORE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(cpp/tests)
endif()
