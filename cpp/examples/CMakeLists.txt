# A project of its own, as yours would be. Point CMAKE_PREFIX_PATH at the installed camcore.
cmake_minimum_required(VERSION 3.21)
project(camcore_examples LANGUAGES CXX)

find_package(camcore REQUIRED)
enable_testing()

add_executable(01_follower_error 01_follower_error.cpp)
target_link_libraries(01_follower_error PRIVATE camcore::camcore)
add_test(NAME 01_follower_error COMMAND 01_follower_error)
set_tests_properties(01_follower_error PROPERTIES PASS_REGULAR_EXPRESSION "26\\.345.*0\\.103921959")
