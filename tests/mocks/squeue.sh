#!/usr/bin/env bash
# Stands in for squeue: job 77 is in the queue for as long as the file `queued` is there.
echo "$*" >>asked
[[ $* == *--jobs=77* && -e queued ]] || { echo 'slurm_load_jobs error: Invalid job id specified' >&2 && exit 1; }
echo '77_[0-3]'
