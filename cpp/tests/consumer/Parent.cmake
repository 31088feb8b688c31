# Adds camcore as a subdirectory, and checks that it leaves this project as it was.
function(describe_settings result)
  get_directory_property(options COMPILE_OPTIONS)
  get_directory_property(definitions COMPILE_DEFINITIONS)
  get_directory_property(includes INCLUDE_DIRECTORIES)
  set(${result} "${options} ${definitions} ${includes} ${CMAKE_BUILD_TYPE} ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_STANDARD} \
${BUILD_SHARED_LIBS} ${CMAKE_PROJECT_VERSION} ${CMAKE_INSTALL_LIBDIR}" PARENT_SCOPE)
endfunction()

describe_settings(before)
add_subdirectory("${CAMCORE_SOURCE}" camcore)
describe_settings(after)
if(NOT before STREQUAL after)
  message(FATAL_ERROR "camcore changed its parent's settings from '${before}' to '${after}'.")
endif()

add_test(NAME installs_nothing COMMAND ${CMAKE_COMMAND} --install . --prefix installed)
set_tests_properties(installs_nothing PROPERTIES FAIL_REGULAR_EXPRESSION "Installing|Up-to-date")

# These kernels are always optimised, which is very slow with UBSan's checks. It sees the same source in the baseline.
if(TARGET camcore_avx2)
  target_compile_options(camcore_avx2 PRIVATE -fno-sanitize=undefined)
endif()
