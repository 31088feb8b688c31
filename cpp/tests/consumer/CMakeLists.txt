# A strict outside project. It takes camcore by add_subdirectory if CAMCORE_SOURCE is given, and else by find_package.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)
enable_testing()

if(CAMCORE_SOURCE)
  include(Parent.cmake)
else()
  find_package(camcore 0.1 REQUIRED)
endif()

# Warnings in the headers of an imported target would otherwise be hidden.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)
add_subdirectory(../../../examples examples)

option(CHECK_HEADERS "Compile each public header alone" OFF)
if(CHECK_HEADERS)
  add_library(headers OBJECT)
  target_link_libraries(headers PRIVATE camcore::camcore)
  file(GLOB headers RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/../../include" CONFIGURE_DEPENDS ../../include/camcore/*.hpp)
  foreach(header ${headers})
    file(CONFIGURE OUTPUT ${header}.cpp CONTENT "#include <${header}>\n")
    target_sources(headers PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/${header}.cpp")
  endforeach()
endif()
