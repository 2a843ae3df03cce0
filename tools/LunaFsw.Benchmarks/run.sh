#!/bin/sh
# Compiles the timing benchmark to native code for this computer, and runs it: tools/LunaFsw.Benchmarks/run.sh timing
set -eu
cd "$(dirname "$0")/../.."
case $(uname -m) in aarch64) runtime=linux-arm64 ;; *) runtime=linux-x64 ;; esac
dotnet publish tools/LunaFsw.Benchmarks -c Release -r "$runtime" -o out/benchmarks -v quiet --nologo
exec out/benchmarks/luna-benchmarks "$@"
