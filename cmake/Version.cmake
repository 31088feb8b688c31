# Sets camcore_VERSION and its _MAJOR, _MINOR and _PATCH from the header that states them.
set(header "${PROJECT_SOURCE_DIR}/cpp/include/camcore/version.hpp")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
foreach(part MAJOR MINOR PATCH)
  file(STRINGS "${header}" line REGEX "^#define CAMCORE_VERSION_${part} ")
  string(REGEX MATCH "[0-9]+" camcore_VERSION_${part} "${line}")
endforeach()
set(camcore_VERSION ${camcore_VERSION_MAJOR}.${camcore_VERSION_MINOR}.${camcore_VERSION_PATCH})
