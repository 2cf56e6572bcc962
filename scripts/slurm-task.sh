#!/bin/sh
# The job script of `polarfi regress --slurm`: one task of the array runs one shard.
#
#   slurm-task.sh POLARFI PLAN FOLDER SHARDS
exec "$1" regress "$2" --out "$3" --shard "$SLURM_ARRAY_TASK_ID/$4" \
  --threads "${SLURM_CPUS_PER_TASK:-1}"
