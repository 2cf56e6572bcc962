# shellcheck shell=bash
# regress --slurm against a real one-node Slurm, on the loopback of a network namespace of its own.

write_configuration() {
  local host
  host=$(hostname -s)
  cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$1/munge.sock
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$1/state
SlurmdSpoolDir=$1/spool
SlurmctldPidFile=$1/ctld.pid
SlurmdPidFile=$1/d.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=p Nodes=ALL Default=YES State=UP
EOF
}

node_is_idle() { [[ $(timeout 2 sinfo -h -o %T) == idle ]]; }

start_slurm() {
  { ip link set lo up && ip address add 127.0.0.2/8 dev lo; } || skip "the loopback cannot be set up"
  DAEMONS=() SLURM_FOLDER=$(mktemp -d /tmp/polarfi-slurm.XXXXXX)
  trap 'kill "${DAEMONS[@]}" 2>/dev/null; wait; rm -rf "$SLURM_FOLDER"' EXIT
  export SLURM_CONF=$SLURM_FOLDER/slurm.conf
  chmod 755 "$SLURM_FOLDER"
  write_configuration "$SLURM_FOLDER"
  (umask 077 && head -c 128 /dev/urandom >"$SLURM_FOLDER/munge.key")
  /usr/sbin/munged -F --key-file "$SLURM_FOLDER/munge.key" --socket "$SLURM_FOLDER/munge.sock" \
    --pid-file "$SLURM_FOLDER/munge.pid" --seed-file "$SLURM_FOLDER/munge.seed" >munge.log 2>&1 &
  DAEMONS+=($!)
  (wait_until test -S "$SLURM_FOLDER/munge.sock") || skip "munged did not start: $(tail -n 1 munge.log)"
  /usr/sbin/slurmctld -D >slurmctld.log 2>&1 &
  DAEMONS+=($!)
  /usr/sbin/slurmd -D >slurmd.log 2>&1 &
  DAEMONS+=($!)
  (wait_until node_is_idle) || skip "Slurm did not start: $(tail -n 1 slurmd.log)"
}

job_is_queued() { [[ -n $(squeue -h -o %F) ]]; }

queue_is_empty() { ! job_is_queued; }

odd_requests() {
  printf '[a]\ncommand = simulate\nN = 8\nframes = 1e4\n' >small.ini
  exits 0 polarfi regress small.ini --out 'back\slash %a' --slurm --shards 2
  same "$(grep -c 'points passed' 'back\slash %a/slurm/tasks.log')" 2
  for ((shard = 1; shard < 1002; shard++)); do polarfi regress small.ini --out many --shard "$shard/1003" >/dev/null; done
  exits 0 polarfi regress small.ini --out many --slurm --shards 1003
  same "$(cd many/slurm && echo task-*)" 'task-0.log task-1002.log'
}

regress_on_slurm() {
  start_slurm
  printf '%s\n' 'N = 16' 'K = 8' 'p = 0.2' 'delta = 0.01' 'protect = 3' 'scheme = dup' \
    '[rtl]' 'command = verify' 'P = 4' 'erasures = 300' '[fast]' 'command = simulate' 'frames = 1e6' >'my plan.ini'
  local regress=(polarfi regress 'my plan.ini' --out '100%a results' --slurm --shards 3 --sbatch-option '--comment=a b') job

  # The arrays are held, so that they can be looked at, and one task cancelled before it runs.
  "${regress[@]}" --sbatch-option --hold --sbatch-option --quiet --sbatch-option --array=%2 >out 2>err &
  wait_until job_is_queued
  job=$(squeue -h -o %F)
  same "$(squeue -h -o '%k %K')" 'a b 0-2%2'

  # The waiting ends at once, and is taken up again without a second job.
  wait_until grep -q "$job" '100%a results/slurm/sbatch.log'
  kill $!
  ends_with 130 $!
  "${regress[@]}" >out 2>err &
  wait_until grep -q "job $job, which was submitted earlier" err
  same "$(squeue -h -o %F)" "$job"
  kill $!
  ends_with 130 $!
  scancel "$job"
  wait_until queue_is_empty

  "${regress[@]}" --sbatch-option --hold --sbatch-option --parsable >out 2>err &
  wait_until job_is_queued
  job=$(squeue -h -o %F)
  scancel "${job}_1"
  scontrol release "$job"
  ends_with 3 $!
  has err 'Slurm task 1 failed or was cancelled'
  lacks err 'task [02] failed'
  lacks '100%a results/slurm/task-0.log' 'building the RTL'

  exits 0 "${regress[@]}"
  has err 'submitting tasks 1 of 3'
  polarfi regress 'my plan.ini' --out local
  for run in rtl fast; do
    diff <(jq 'map(del(.replay))' "100%a results/runs/$run.json") <(jq 'map(del(.replay))' "local/runs/$run.json")
  done
  odd_requests
}

test_slurm_counts_what_a_local_run_does() {
  [[ -x /usr/sbin/slurmctld && -x /usr/sbin/slurmd && -x /usr/sbin/munged ]] || skip "Slurm is not installed"
  { ((EUID == 0)) && unshare -n true; } || skip "starting Slurm needs root and a network namespace"
  # shellcheck disable=SC2016 # the inner shell expands these
  exec unshare -n bash -Eeuo pipefail -c 'source "$ROOT/tests/support/checks.sh"; source "$0"; regress_on_slurm' "${BASH_SOURCE[0]}"
}
