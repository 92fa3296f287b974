# shellcheck shell=bash disable=SC2154
# The environment of environment.yml, in .conda/. Sourced by common.sh.
# It serves the whole checkout once tools/setup has chosen it, or a single command that sets STOCHRES_CONDA=1.

environment=$root/.conda

is_environment_chosen() { [[ -e $environment/chosen ]]; }
uses_environment() { is_environment_chosen || [[ ${STOCHRES_CONDA:-} == 1 ]]; }

package_manager() {
  local name
  for name in micromamba mamba conda "${MAMBA_EXE:-}" "${CONDA_EXE:-}"; do type -P "$name" && return; done
  return 1
}

# Changes with any package of the environment. Empty where it is not used.
environment_digest() { if uses_environment; then printf '%s\n' "$environment"/conda-meta/*.json | cksum; fi; }

# What modules have set would lead the build to their libraries.
enter_environment() {
  unset CFLAGS CXXFLAGS CPPFLAGS LDFLAGS CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH LD_LIBRARY_PATH \
    PKG_CONFIG_PATH HDF5_ROOT HDF5_DIR MPI_HOME MPI_ROOT I_MPI_ROOT OPAL_PREFIX PETSC_DIR PETSC_ARCH SLEPC_DIR \
    PYTHONHOME PYTHONPATH
  export PATH=$environment/bin:$PATH CMAKE_PREFIX_PATH=$environment CC=$environment/bin/gcc CXX=$environment/bin/g++
}

# An environment cannot be moved, so its stamp holds its place. The downloads go into the checkout too, and not into a
# home folder with a quota, unless the user names a cache.
make_environment() {
  local manager stamp was_chosen=false downloads=$root/.conda-downloads
  stamp=$(cksum "$root/environment.yml")
  [[ $(cat "$environment/made" 2>/dev/null) != "$stamp" ]] || return 0
  manager=$(package_manager) || die "needs micromamba, mamba or conda on the PATH; see docs/install.md"
  [[ $root != *[[:space:]]* ]] || die "the compilers of conda-forge do not work under '$root'; move to a path without spaces"
  say "making $environment from environment.yml with ${manager##*/}; it takes about 2 GB"
  if is_environment_chosen; then was_chosen=true; fi
  rm -rf "$environment"
  CONDA_PKGS_DIRS=${CONDA_PKGS_DIRS:-$downloads} CONDA_REGISTER_ENVS=false \
    CONDA_CHANNEL_PRIORITY=strict MAMBA_CHANNEL_PRIORITY=strict CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
    "$manager" env create --quiet --prefix "$environment" --file "$root/environment.yml" >&2 || {
    ! $was_chosen || { mkdir -p "$environment" && touch "$environment/chosen"; }
    die "${manager##*/} could not make the environment; run the same command again to go on"
  }
  rm -rf "$downloads"
  echo "$stamp" >"$environment/made"
}
