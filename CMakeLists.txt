cmake_minimum_required(VERSION 3.22)
project(stochres VERSION 2.0.0 LANGUAGES C CXX DESCRIPTION "Noise in excitable systems, on clusters")

option(STOCHRES_TESTS "Build the tests" OFF)
option(STOCHRES_BENCH "Build stochres-bench" ON)
option(STOCHRES_WERROR "Treat warnings in our own code as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(src/requirements.cmake)

# The compiler must not reorder sums, or fuse a * b + c where it likes: a trial's bits would depend on the code around it.
set(STOCHRES_ARITHMETIC -fno-fast-math -ffp-contract=off)
add_compile_options(${STOCHRES_ARITHMETIC} -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -Wno-psabi)
if(STOCHRES_WERROR)
  add_compile_options(-Werror)
endif()

add_subdirectory(src)
add_subdirectory(apps)
include(apps/install.cmake)
if(STOCHRES_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
