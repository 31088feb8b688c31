# Fails if an instruction set's object file holds code that a processor without that set could come to run:
# a function outside the set's namespace, or a static initialiser.
execute_process(COMMAND ${NM} --defined-only ${OBJECT} OUTPUT_VARIABLE listing COMMAND_ERROR_IS_FATAL ANY)
if(NOT listing MATCHES "${ISA}6kTable")
  message(FATAL_ERROR "${OBJECT} has no kernel table.")
endif()
string(REGEX MATCHALL " [TW] [^\n]*|_GLOBAL__sub_I" shared "${listing}")
list(FILTER shared EXCLUDE REGEX "${ISA}|__clang_call_terminate")
if(shared)
  message(FATAL_ERROR "Code compiled for ${ISA} is visible to other callers: ${shared}")
endif()
