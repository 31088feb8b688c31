# Fails unless PROGRAM prints exactly the file EXPECTED, as its Python twin must, and nothing on stderr.
execute_process(COMMAND "${PROGRAM}" OUTPUT_VARIABLE printed ERROR_VARIABLE printed RESULT_VARIABLE status)
file(READ "${EXPECTED}" expected)
if(NOT status EQUAL 0 OR NOT printed STREQUAL expected)
  message(FATAL_ERROR "${PROGRAM} ended with '${status}' and printed:\n${printed}\n${EXPECTED} has:\n${expected}")
endif()
