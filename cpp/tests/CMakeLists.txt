find_path(DOCTEST_INCLUDE_DIR doctest/doctest.h REQUIRED)

add_executable(camcore_tests main.cpp test_arcs.cpp test_execution.cpp test_inspection.cpp test_math.cpp test_reducer.cpp
                             test_spatial.cpp test_studies.cpp)
target_include_directories(camcore_tests PRIVATE ../src)
target_compile_options(camcore_tests PRIVATE -idirafter ${DOCTEST_INCLUDE_DIR} -O1 -ffp-contract=off -Wall -Wextra)
target_link_libraries(camcore_tests PRIVATE camcore::camcore)

add_test(NAME best COMMAND camcore_tests)
add_test(NAME baseline COMMAND camcore_tests)
set_tests_properties(baseline PROPERTIES ENVIRONMENT CAMCORE_SIMD=baseline)

foreach(isa avx2 avx512)
  if(TARGET camcore_${isa})
    add_test(NAME ${isa}_symbols COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DISA=${isa}
                                         -DOBJECT=$<TARGET_OBJECTS:camcore_${isa}> -P ${CMAKE_CURRENT_SOURCE_DIR}/Symbols.cmake)
  endif()
endforeach()
