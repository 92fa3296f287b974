# One program for each folder of src. The tests through the command line are in cli/, and pytest runs them.
foreach(folder core algebra tables model measure simulate continuation moments study adaptive deck parallel checkpoint store run)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(test_${folder} ${sources})
  set_target_properties(test_${folder} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_include_directories(test_${folder} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(test_${folder} PRIVATE stochres_${folder} stochres_deck GTest::gmock GTest::gtest_main rapidcheck)
  add_test(NAME ${folder} COMMAND test_${folder})
endforeach()

# Only clang can link the harness for libFuzzer, but compiling it keeps it in step with the parser.
add_library(fuzz_parser OBJECT algebra/fuzz/parser.cpp)
target_link_libraries(fuzz_parser PRIVATE stochres_algebra)

# Results are written collectively, so their tests run again on more ranks than some of them have points.
target_link_libraries(test_checkpoint PRIVATE stochres_store)
target_link_libraries(test_store PRIVATE hdf5::hdf5)
add_test(NAME store_on_ranks COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 4 $<TARGET_FILE:test_store>
                                     --gtest_filter=ResultTest.* --gtest_brief=1)
file(STRINGS ${PROJECT_SOURCE_DIR}/postprocess/stochres/one_node.env one_node REGEX "^[A-Z]")
list(APPEND one_node ASAN_OPTIONS=detect_leaks=0 OMPI_MCA_oob_tcp_if_include=lo)
set_tests_properties(store_on_ranks PROPERTIES ENVIRONMENT "${one_node}" TIMEOUT 300)

# Open MPI leaks from plug-ins that it has unloaded by the end, so no suppression can name them.
foreach(starts_mpi simulate continuation moments deck parallel checkpoint store)
  if(TEST ${starts_mpi})
    set_tests_properties(${starts_mpi} PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
  endif()
endforeach()
