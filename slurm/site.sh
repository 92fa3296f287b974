# shellcheck shell=bash disable=SC2034,SC2154
# Everything that differs from one cluster to the next. Edit it here, or put the lines that you change into a file
# of your own and name that in STOCHRES_SITE.

# For every job. Options on the command line of slurm/submit take precedence.
sbatch_options=(
  # --partition=compute
  # --account=my-project
)

# Makes the libraries that stochres was built with available, on the login node and in the job.
load_environment() {
  : # module load gcc openmpi hdf5 petsc slepc
}

# Starts the ranks; `-n COUNT` is added. Use (mpirun) if `srun --mpi=list` does not show pmix.
launcher=(srun --mpi=pmix)

# How long before its time limit a job is told to stop. SLURM may send the signal up to a minute earlier.
warning_seconds=60

# A job that has been requeued this often ends instead, so that one that makes no headway cannot go on for ever.
max_restarts=200

# The program. Where this path does not exist, it is the one that was installed with these scripts, or on the PATH.
program=${STOCHRES_BUILD:-$slurm_folder/../build}/bin/stochres
