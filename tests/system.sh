#!/usr/bin/env bash
# Runs the tests that drive the built programs and need more than the SDK; .ci/run installs it.
set -euo pipefail

if [[ $# -lt 1 || ! -d $1 ]]; then
  echo "usage: tests/system.sh DATA_DIR [xunit arguments]" >&2
  echo "DATA_DIR must be a folder that holds examples/ and tools/audit_flight.py." >&2
  exit 2
fi

LUNAFSW_DATA=$(realpath -- "$1")
export LUNAFSW_DATA
shift
exec dotnet run --project "$(dirname -- "$0")/LunaFsw.SystemTests" -- "$@"
