# All that stochres needs, from conda-forge. tools/setup makes this environment in .conda where it has to.
# CMakeLists.txt and postprocess/pyproject.toml state the least versions.
name: stochres
channels:
  - conda-forge
dependencies:
  # Building
  - gcc
  - gxx
  - binutils
  - cmake
  - ninja
  - pkg-config
  # The program
  - openmpi
  - hdf5=*=mpi_openmpi_*
  - petsc=*=real_*
  - slepc=*=real_*
  - benchmark
  - cli11
  - eigen
  - fftw
  - fmt
  - libhwy
  - libiconv
  - xxhash
  - yaml-cpp
  # The Python package
  - python
  - pip
  - setuptools
  - h5netcdf
  - h5py
  - matplotlib-base
  - numpy
  - pandas
  - pyyaml
  - scipy
  - tqdm
  - xarray
  # The tests
  - gmock
  - gtest
  - rapidcheck
  - ipykernel
  - nbclient
  - networkx
  - numba
  - pytest
  - pytest-xdist
