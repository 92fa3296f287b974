add_executable(stochres stochres.cpp)
target_link_libraries(stochres PRIVATE stochres_cli)

if(STOCHRES_BENCH)
  add_executable(stochres-bench-scheduler scheduler_bench.cpp)
  target_link_libraries(stochres-bench-scheduler PRIVATE stochres_parallel)

  file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
  add_executable(stochres-bench ${bench_sources})
  target_link_libraries(stochres-bench PRIVATE stochres_deck benchmark::benchmark_main)
endif()
