# Finds the libraries, and refuses a compiler or a library that stochres cannot work with.
# The least versions are the oldest that it has been tested with.
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)

function(stochres_refuse)
  string(JOIN "" cause ${ARGN})
  message(FATAL_ERROR "${cause}\n"
    "Load other modules, remove the build folder and build again. Or take all that is needed from conda-forge, "
    "with `tools/setup --conda`. See docs/install.md.")
endfunction()

# find_package() would also refuse a later major version, and would not say what to do.
function(stochres_least_version name found least)
  if(found STREQUAL "")
    message(WARNING "${name} does not tell its version; stochres needs ${least} or later")
  elseif(found VERSION_LESS least)
    stochres_refuse("stochres needs ${name} ${least} or later, and found ${found}.")
  endif()
endfunction()

# STOCHRES_LIBRARIES is for `stochres --version`, and for the results.
function(stochres_library name found least)
  stochres_least_version(${name} "${found}" ${least})
  set(STOCHRES_LIBRARIES ${STOCHRES_LIBRARIES} "${name} ${found}" PARENT_SCOPE)
endfunction()

# stochres_require(NAME SOURCE CAUSE...) refuses unless the source compiles and links. Only a success is remembered.
function(stochres_require name source)
  check_cxx_source_compiles("${source}\nint main() {}" STOCHRES_${name})
  if(NOT STOCHRES_${name})
    unset(STOCHRES_${name} CACHE)
    stochres_refuse(${ARGN})
  endif()
endfunction()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  stochres_least_version(GCC ${CMAKE_CXX_COMPILER_VERSION} 11)
elseif(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  stochres_least_version(Clang ${CMAKE_CXX_COMPILER_VERSION} 16)
else()
  message(WARNING "stochres is tested with GCC and Clang, not with ${CMAKE_CXX_COMPILER_ID}; run tools/test")
endif()
string(TOUPPER CMAKE_CXX_FLAGS_${CMAKE_BUILD_TYPE} flags_of_type)
if("${CMAKE_CXX_FLAGS} ${${flags_of_type}}" MATCHES "-Ofast|-ffast-math|-funsafe-math-optimizations")
  stochres_refuse("${CMAKE_MATCH_0} would change the numbers. Take it out of CXXFLAGS.")
endif()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
stochres_least_version("the MPI standard" "${MPI_CXX_VERSION}" 3.1)
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C HL)
stochres_library(HDF5 "${HDF5_VERSION}" 1.10)
if(NOT HDF5_IS_PARALLEL)
  stochres_refuse("stochres needs HDF5 with MPI-IO, and found a serial one. -DHDF5_ROOT=PREFIX names another.")
endif()

find_package(PkgConfig REQUIRED)
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET PETSc petsc)
stochres_library(PETSc "${PETSC_VERSION}" 3.18)
pkg_search_module(SLEPC REQUIRED IMPORTED_TARGET SLEPc slepc)
stochres_library(SLEPc "${SLEPC_VERSION}" 3.18)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
stochres_library(FFTW "${FFTW_VERSION}" 3.3)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
stochres_library(xxHash "${XXHASH_VERSION}" 0.8)

find_package(hwy REQUIRED)
stochres_library(Highway "${hwy_VERSION}" 1.0.3)
find_package(yaml-cpp REQUIRED)
stochres_library(yaml-cpp "${yaml-cpp_VERSION}" 0.7)
if(NOT TARGET yaml-cpp)  # from 0.8 on it has a namespace
  add_library(yaml-cpp ALIAS yaml-cpp::yaml-cpp)
endif()
find_package(Eigen3 REQUIRED NO_MODULE)
stochres_library(Eigen "${Eigen3_VERSION}" 3.4)
find_package(fmt REQUIRED)
stochres_library(fmt "${fmt_VERSION}" 9.1)
find_package(CLI11 REQUIRED)
stochres_library(CLI11 "${CLI11_VERSION}" 2.1)
find_package(Iconv REQUIRED)

if(STOCHRES_BENCH)
  find_package(benchmark REQUIRED)
  stochres_least_version("Google Benchmark" "${benchmark_VERSION}" 1.7)
endif()
if(STOCHRES_TESTS)
  find_package(GTest REQUIRED)
  stochres_least_version(GoogleTest "${GTest_VERSION}" 1.12)
  find_package(rapidcheck REQUIRED)  # it has no releases
endif()

# Indices of 32 and of 64 bits both serve.
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LIBRARIES MPI::MPI_CXX PkgConfig::SLEPC PkgConfig::PETSC)  # MPI first: PETSc may have another beside it
stochres_require(PETSC_IS_REAL [[
#include <petscconf.h>
#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error
#endif]]
  "stochres needs PETSc with real numbers in double precision. The one in ${PETSC_PREFIX} has complex numbers, "
  "or another precision.")
stochres_require(PETSC_FITS_MPI [[
#include <mpi.h>
#include <slepcsys.h>
#if defined(PETSC_HAVE_MPIUNI)
#error
#endif
auto* start = SlepcInitialize;]]
  "PETSc in ${PETSC_PREFIX}, SLEPc in ${SLEPC_PREFIX} and the MPI of ${MPI_CXX_COMPILER} were not built for each other.")
cmake_pop_check_state()
