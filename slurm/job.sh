#!/usr/bin/env bash
# The batch script behind slurm/submit. Its arguments are [--program=PATH] SLURM_FOLDER SITE_FILE, and one of
#   run FILE DECK [OPTION...]    shard COUNT FILE DECK [OPTION...]    merge COUNT FILE [OPTION...]    exec COMMAND...
# shellcheck source-path=SCRIPTDIR
readonly incomplete=3 stopped=75

# Before anything slow, since either signal would end the shell and leave the ranks behind.
ranks='' warned=false cancelled=false
trap 'warned=true; [[ -z $ranks ]] || kill -USR1 "$ranks" 2>/dev/null' USR1
trap 'cancelled=true' TERM # SLURM sends it to the ranks itself

# After `sbatch --export=NONE` the program may no longer be found as it was, and srun would pass nothing to the ranks.
if [[ $1 == --program=* ]]; then
  [[ $1 != */bin/stochres ]] || { build=${1#*=} && export STOCHRES_BUILD=${STOCHRES_BUILD:-${build%/bin/stochres}}; }
  shift
fi
export SLURM_EXPORT_ENV=ALL

slurm_folder=$1 site_file=$2 mode=$3
shift 3
source "$slurm_folder/common.sh"

# The last task of an array has the array's own id, and requeueing that would restart all its tasks.
# Any other job can only have inherited these variables.
job=$SLURM_JOB_ID
if [[ $mode == shard ]]; then job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; fi
unset "${!SQUEUE_@}" # a filter would hide the job from itself
restarts=${SLURM_RESTART_COUNT:-0}

# In the background, because bash runs no trap while a command is in the foreground.
launch() {
  local status
  "${launcher[@]}" -n "${SLURM_NTASKS:-${SLURM_JOB_NUM_NODES:-1}}" "$program" "$@" &
  ranks=$!
  while kill -0 "$ranks" 2>/dev/null; do wait "$ranks"; done # a signal ends a wait early
  wait "$ranks"
  status=$?
  ranks=''
  # The warning may have come before the ranks had set up their handler.
  if $warned && ((status == 128 + $(kill -l USR1))); then status=$stopped; fi
  return "$status"
}

# A busy controller may not answer the first time.
patiently() {
  for _ in 1 2 3; do
    "$@" && return
    sleep 5
  done
  return 1
}

requeue() {
  # The ranks stop in good order on scancel too, and scontrol would bring a cancelled job back.
  if $cancelled || [[ $(patiently squeue --noheader --jobs="$job" --format=%T) != RUNNING ]]; then
    say "ended from outside; submit it again to go on"
  elif ((restarts >= max_restarts)); then
    say "not requeued after $restarts restarts (max_restarts); submit it again to go on"
  else
    say "requeueing $job"
    patiently scontrol requeue "$job" || say "could not requeue; submit it again to go on"
  fi
}

# Ranks that give up a stalled one end the step, and srun then reports the kill of the others.
has_given_up() { (($1 > 128)) && "$program" status "$2" 2>/dev/null | grep -q '^stalled:'; }

# attempt FILE ARGUMENT...
attempt() {
  local status file=$1
  shift
  say "job $job, launch $((restarts + 1)), $(date '+%F %T')"
  launch "$@"
  status=$?
  if has_given_up "$status" "$file"; then status=$stopped; fi
  ((status != stopped)) || requeue
  return "$status"
}

# Diverged points must not hold up the merge, which waits for the exit status 0.
shard() {
  local count=$1 index=$SLURM_ARRAY_TASK_ID file status
  file=$(shard_file "$2" "$index" "$count")
  attempt "$file" run "$3" -o "$file" --shard "$index/$count" "${@:4}"
  status=$?
  return $((status == incomplete ? 0 : status))
}

merge() {
  local count=$1 parts=() index
  for ((index = 0; index < count; ++index)); do parts+=("$(shard_file "$2" "$index" "$count")"); done
  attempt "$2" merge -o "$2" "${@:3}" "${parts[@]}"
}

case $mode in
  run) attempt "$1" run "$2" -o "$1" "${@:3}" ;;
  shard) shard "$@" ;;
  merge) merge "$@" ;;
  exec) exec "$@" ;;
  *) die "submit this script through slurm/submit" ;;
esac
