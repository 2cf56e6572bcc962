#!/usr/bin/env bash
# Stands in for sbatch, and runs the tasks itself; tests/signoff has the real Slurm. It loses the
# task LOSE, starts each with the settings in NODE, and with HOLD leaves them all in the queue.
echo "$*" >>submitted
answer='Submitted batch job 77'
while [[ $1 == -* ]]; do
  case $1 in
    --array=*) tasks=${1#*=} ;;
    --parsable) answer='77;farm' ;;
    --quiet | -Q) answer= ;;
    --bad) echo 'sbatch: error: no such option' && exit 1 ;;
  esac
  shift
done
tasks=${tasks%\%*}
((${tasks##*[-,]} <= 1000)) || { echo 'sbatch: error: Invalid job array specification' && exit 1; }
echo "$answer"
[[ -z ${HOLD:-} ]] || { touch queued && exec sleep 300; }
status=0
for range in ${tasks//,/ }; do
  for task in $(seq "${range%-*}" "${range#*-}"); do
    [[ $task != "${LOSE:-}" ]] && env ${NODE:+"$NODE"} SLURM_ARRAY_TASK_ID="$task" "$@" >/dev/null 2>&1 || status=1
  done
done
exit "$status"
