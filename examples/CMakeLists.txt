# A project of its own, as yours would be:
#   cmake -S examples -B build/examples -Dcamcore_DIR="$(camcore --cmake-dir)"
cmake_minimum_required(VERSION 3.21)
project(camcore_examples LANGUAGES CXX)
enable_testing()

if(NOT TARGET camcore::camcore)
  find_package(camcore 0.1 REQUIRED)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE camcore::camcore)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${name}> -DEXPECTED=${name}.txt -P Compare.cmake
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
endforeach()
