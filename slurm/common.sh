# shellcheck shell=bash disable=SC2154
# Reads the site's settings. Sourced by submit and job.sh, which set `slurm_folder` and `site_file` first.

say() { printf 'stochres job: %s\n' "$*" >&2; }

die() {
  say "$@"
  exit 2
}

# shard_file FILE INDEX COUNT
shard_file() { printf '%s\n' "${1%.h5}.shard-$2-of-$3.h5"; }

# shellcheck source-path=SCRIPTDIR
source "$slurm_folder/site.sh"
if [[ -n $site_file ]]; then
  [[ -r $site_file ]] || die "STOCHRES_SITE names $site_file, which cannot be read"
  # shellcheck source=/dev/null
  source "$site_file"
fi
load_environment || die "load_environment failed; see $slurm_folder/site.sh"
if [[ ! -x $program && $slurm_folder == */share/stochres/slurm ]]; then program=${slurm_folder%/share/*}/bin/stochres; fi
[[ -x $program ]] || program=$(command -v stochres || echo "$program")
[[ -x $program ]] || die "stochres is neither at $program nor on the PATH; see $slurm_folder/site.sh"
# A build with the environment from conda-forge has its own mpirun beside the program.
if [[ -x ${program%/*}/mpirun ]]; then PATH=${program%/*}:$PATH; fi
