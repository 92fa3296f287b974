# shellcheck shell=bash
# What stochres needs, and how to tell that it is there. Sourced by tools/setup and tools/test.
# The probes look for the thing itself and not for its package, since clusters provide software through modules.

has_command() { command -v "$1" || [[ -x /usr/sbin/$1 ]]; }

has_header() {
  local prefix prefixes
  IFS=: read -ra prefixes <<<"${CMAKE_PREFIX_PATH:-}"
  for prefix in "${prefixes[@]}"; do [[ -e $prefix/include/$1 ]] && return; done
  printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" | "${CXX:-c++}" -E -x c++ -
}

# has_library PKG_CONFIG_NAME HEADER
has_library() { pkg-config --exists "$1" || has_header "$2"; }

has_compiler() { echo '#include <span>' | "${CXX:-c++}" -std=c++20 -fsyntax-only -x c++ -; }
has_mpi() { has_command mpicxx || has_header mpi.h; }
has_parallel_hdf5() { has_command h5pcc || pkg-config --exists hdf5-openmpi; }
has_python() { python3 -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 10))'; }

# survey LIST... fills `packages` with what is absent, and `needed` and `wanted` with its descriptions.
survey() {
  local list
  packages=() needed=() wanted=()
  for list; do "$list"; done
}
need() { "${@:3}" &>/dev/null || packages+=("$1") needed+=("$2"); }
want() { "${@:3}" &>/dev/null || packages+=("$1") wanted+=("$2"); }

# Whether a user who cannot install anything lacks something of the list, and can get it from conda-forge.
needs_environment() { ((EUID != 0)) && package_manager >/dev/null && survey "$1" && ((${#needed[@]})); }

# Each line is: need|want DEBIAN_PACKAGE DESCRIPTION PROBE... What is only wanted can be done without.
program_requirements() {
  need g++ "a C++20 compiler" has_compiler
  need cmake "CMake" has_command cmake
  want ninja-build "Ninja (make serves too)" has_command ninja
  need pkg-config "pkg-config" has_command pkg-config
  want git "git (to record the commit in results)" has_command git
  need libopenmpi-dev "MPI" has_mpi
  need openmpi-bin "mpirun" has_command mpirun
  need libhdf5-openmpi-dev "HDF5 with MPI-IO" has_parallel_hdf5
  want hdf5-tools "h5dump" has_command h5dump
  need petsc-dev "PETSc" has_library PETSc petsc.h
  need slepc-dev "SLEPc" has_library SLEPc slepc.h
  need libyaml-cpp-dev "yaml-cpp" has_library yaml-cpp yaml-cpp/yaml.h
  need libhwy-dev "Highway" has_library libhwy hwy/highway.h
  need libbenchmark-dev "Google Benchmark" has_library benchmark benchmark/benchmark.h
  need libcli11-dev "CLI11" has_library CLI11 CLI/CLI.hpp
  need libfmt-dev "fmt" has_library fmt fmt/format.h
  need libfftw3-dev "FFTW 3" has_library fftw3 fftw3.h
  need libeigen3-dev "Eigen 3" has_library eigen3 eigen3/Eigen/Core
  need libxxhash-dev "xxHash" has_library libxxhash xxhash.h
  need python3-venv "Python 3.10 or later, with venv" has_python
}

test_requirements() {
  need libgtest-dev "GoogleTest" has_library gtest gtest/gtest.h
  need libgmock-dev "GoogleMock" has_library gmock gmock/gmock.h
  need librapidcheck-dev "RapidCheck" has_header rapidcheck.h
  want slurmctld "slurmctld (for the SLURM tests)" has_command slurmctld
  want slurmd "slurmd (for the SLURM tests)" has_command slurmd
  want slurm-client "sbatch (for the SLURM tests)" has_command sbatch
  want munge "munged (for the SLURM tests)" has_command munged
  want iproute2 "ip (for the SLURM tests)" has_command ip
  want bindfs "bindfs (for a test of file systems)" has_command bindfs
}

aarch64_requirements() {
  need g++-aarch64-linux-gnu "a compiler for AArch64" has_command aarch64-linux-gnu-g++
  need qemu-user "qemu-aarch64" has_command qemu-aarch64
}

lint_requirements() {
  need git "git" has_command git
  need shellcheck "ShellCheck" has_command shellcheck
  need clang-format "clang-format" has_command clang-format
  need clang-tidy "clang-tidy" has_command clang-tidy
}
