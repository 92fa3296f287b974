# shellcheck shell=bash disable=SC2034
# Sourced by the other tools.
#   STOCHRES_BUILD  the build folder (default: build/ in the checkout)
#   STOCHRES_JOBS   how many cores to use (default: all)
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
build=$(realpath -m "${STOCHRES_BUILD:-$root/build}")
venv=$root/.venv
# shellcheck source-path=SCRIPTDIR
source "$root/tools/environment.sh"
if uses_environment; then enter_environment; fi
# Beside a checkout that is set up otherwise, the environment keeps to its own build folder.
if uses_environment && ! is_environment_chosen; then venv=$build/venv; fi
# nproc would obey OMP_NUM_THREADS, which many sites set to 1.
cores=${STOCHRES_JOBS:-$(env -u OMP_NUM_THREADS nproc)}

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }

die() {
  say "$@"
  exit 1
}

# Prints the comment that opens the calling script, and exits, if the first argument asks for it.
offer_help() {
  case ${1:-} in
    -h | --help)
      sed -n '1d; /^#/!q; s/^# \?//p' "$0"
      exit 0
      ;;
  esac
}

# Runs tools/setup, and follows its choice.
set_up() {
  "$root/tools/setup" "$@"
  if uses_environment; then enter_environment; fi
}

# configure FOLDER [CMAKE OPTION...]. Each target is compiled as one file, so its headers are parsed once.
configure() {
  local folder=$1 generator=()
  shift
  mkdir -p "$folder/bin"
  if [[ $(cat "$folder/.environment" 2>/dev/null) != "$(environment_digest)" ]]; then
    # CMake would keep the libraries that it has found, and the files that it has compiled with them.
    rm -f "$folder"/{CMakeCache.txt,bin/mpirun}
    find "$folder" -name CMakeFiles -prune -exec rm -r {} +
    if uses_environment; then ln -s "$environment/bin/mpirun" "$folder/bin"; fi
    environment_digest >"$folder/.environment"
  fi
  if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 "$@"
}
