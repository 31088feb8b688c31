# Fails if the shared library exports a function or an object of camcore::detail or of xsimd.
execute_process(COMMAND ${NM} --dynamic --defined-only ${LIBRARY} OUTPUT_VARIABLE listing COMMAND_ERROR_IS_FATAL ANY)
if(NOT listing MATCHES "7camcore10build_info")
  message(FATAL_ERROR "${LIBRARY} does not export the public interface.")
endif()
string(REGEX MATCHALL " _Z[A-Z]*(7camcore6detail|[0-9]+camcore_xsimd)[^\n]*" private "${listing}")
if(private)
  message(FATAL_ERROR "${LIBRARY} exports what is private: ${private}")
endif()
