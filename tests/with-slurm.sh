#!/usr/bin/env bash
# Runs a command beside a one-node Slurm of its own, in a new network namespace, and waits for the jobs that it submits.
# usage: tests/with-slurm.sh COMMAND...
set -euo pipefail

if [[ ${1-} != --inside ]]; then
  as_root=()
  ((EUID == 0)) || as_root=(sudo --preserve-env)
  exec "${as_root[@]}" unshare --net -- "$0" --inside "$PATH" "$EUID" "$@"
fi
export PATH=$2:/usr/sbin
user=$3
shift 3

state=$(mktemp -d /tmp/slurm.XXXXXX)
chmod 755 "$state"
export SLURM_CONF=$state/slurm.conf
daemons=()

stop() {
  local -i status=$?
  ((status == 0)) || tail -n 20 -- "$state"/*.log >&2 || true
  if ((${#daemons[@]})); then
    ((status == 0)) || timeout 5 scancel --partition=all || true
    kill "${daemons[@]}" || true
    wait
  fi
  rm -rf -- "$state"
}
trap stop EXIT

# start PROGRAM ARGUMENT...
start() {
  "$@" >"$state/$1.log" 2>&1 &
  daemons+=($!)
}

await() {
  until "$@"; do
    ((SECONDS < 180)) || { echo "Gave up waiting for: $*" >&2 && exit 1; }
    sleep 0.2
  done
}

node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }

queue_is_empty() {
  local jobs
  jobs=$(squeue --noheader) && [[ -z $jobs ]]
}

ip link set lo up
# Name look-up fails while 127.0.0.1 is the only address.
ip address add 127.0.0.2/8 dev lo

cat >"$SLURM_CONF" <<CONF
ClusterName=loopback
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
CONF

mungekey --create --keyfile="$state/munge.key"
start munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
  --pid-file="$state/munged.pid" --seed-file="$state/munged.seed"
await test -S "$state/munge.socket"
start slurmctld -D
start slurmd -D -N node
await node_is_idle

setpriv --reuid="$user" --regid="$(id -g "$user")" --init-groups -- "$@"
await queue_is_empty
