#!/bin/sh
# The job script of `polarfi regress --slurm`: task I of the array runs shard FIRST + I.
#
#   slurm-task.sh POLARFI PLAN FOLDER SHARDS FIRST
exec "$1" regress "$2" --out "$3" --shard "$(($5 + SLURM_ARRAY_TASK_ID))/$4" \
  --threads "${SLURM_CPUS_PER_TASK:-1}"
