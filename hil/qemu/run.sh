#!/usr/bin/env bash
# Boots an ARM64 Debian under QEMU, installs the package, and judges the GPIO lines from outside the guest.
# usage: hil/qemu/run.sh [--lunafsw ARM64_PROGRAM] [--luna COMMAND] [--guest-luna DIR] [CHECK...]; what is not given is built.
set -euo pipefail
here=$(realpath -- "$(dirname -- "$0")")
export PYTHONPATH=$here/../procedures PYTHONDONTWRITEBYTECODE=1
exec python3 "$here/main.py" "$@"
