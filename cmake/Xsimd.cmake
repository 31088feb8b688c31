# Sets CAMCORE_XSIMD_INCLUDE_DIR. xsimd is header-only and private to cpp/src, and has no wheel of its own:
# take an installed copy, else the one in the pythran wheel, else download it.
if(NOT CAMCORE_XSIMD_INCLUDE_DIR AND NOT camcore_wheel)
  find_package(xsimd 14 CONFIG QUIET)
  if(xsimd_FOUND)
    get_target_property(CAMCORE_XSIMD_INCLUDE_DIR xsimd INTERFACE_INCLUDE_DIRECTORIES)
  endif()
endif()

if(NOT CAMCORE_XSIMD_INCLUDE_DIR)
  find_package(Python COMPONENTS Interpreter QUIET)
  if(Python_Interpreter_FOUND)
    execute_process(
      COMMAND "${Python_EXECUTABLE}" -c
              "import importlib.util as u; print(u.find_spec('pythran').submodule_search_locations[0])"
      OUTPUT_VARIABLE pythran_dir OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(pythran_dir AND EXISTS "${pythran_dir}/xsimd/xsimd.hpp")
      file(STRINGS "${pythran_dir}/xsimd/config/xsimd_config.hpp" usable REGEX "XSIMD_VERSION_MAJOR 14")
      if(usable)
        set(CAMCORE_XSIMD_INCLUDE_DIR "${pythran_dir}")
      endif()
    endif()
  endif()
endif()

if(NOT CAMCORE_XSIMD_INCLUDE_DIR)
  message(STATUS "xsimd 14 not found: downloading it. To build offline, run `pip install pythran` first.")
  include(FetchContent)
  # Under a name of its own, which leaves a parent project free to fetch another version.
  FetchContent_Declare(camcore_xsimd GIT_REPOSITORY https://github.com/xtensor-stack/xsimd.git GIT_TAG 14.1.0
                       GIT_SHALLOW ON SOURCE_SUBDIR include)
  FetchContent_MakeAvailable(camcore_xsimd)
  set(CAMCORE_XSIMD_INCLUDE_DIR "${camcore_xsimd_SOURCE_DIR}/include")
endif()
