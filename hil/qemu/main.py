"""Boots Debian's ARM64 kernel under QEMU with lunafsw in it, and judges the GPIO lines from outside the guest."""

import argparse
import contextlib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from checks import CHECKS
from guest import HOST, Guest, pack
from programs import free_port
from stand import Stand
from verdict import Failure, judge

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parent.parent
CACHE = REPOSITORY / "artifacts/qemu"


def publish(project: str, out: Path, *options: str) -> Path:
    subprocess.run(["dotnet", "publish", REPOSITORY / project, "-c", "Release", "-o", out, "--artifacts-path", CACHE / "build", *options],
                   stdout=sys.stderr, check=True)
    return out


def write_files(files: Path, rig_port: int) -> None:
    files.mkdir()
    shutil.copy(HERE / "hop.toml", files)
    vehicle = (REPOSITORY / "examples/lunadrone.toml").read_text()
    (files / "vehicle.toml").write_text(re.sub(r"(?m)^align_s = \S+", "align_s = 1.0", vehicle))
    (files / "bench.toml").write_text((HERE / "bench.toml").read_text() + f'\n[rig]\naddress = "{HOST}:{rig_port}"\n')


def main() -> int:
    parser = argparse.ArgumentParser(prog="hil/qemu/run.sh", description=__doc__)
    parser.add_argument("--lunafsw", type=Path, metavar="FILE", help="the ARM64 program (default: publish it)")
    parser.add_argument("--luna", type=shlex.split, metavar="COMMAND", help="the ground tool (default: publish it)")
    parser.add_argument("checks", nargs="*", metavar="CHECK", help=f"any of {', '.join(CHECKS)} (default: all)")
    options = parser.parse_args()
    if unknown := set(options.checks) - set(CHECKS):
        parser.error(f"no check is named {min(unknown)}; give any of {', '.join(CHECKS)}")
    if options.lunafsw and not options.lunafsw.is_file():
        parser.error(f"{options.lunafsw}: no such file")
    for tool, package in {"qemu-system-aarch64": "qemu-system-arm", "cpio": "cpio"}.items():
        if not shutil.which(tool):
            parser.error(f"{tool} is missing; install the package {package}")

    subprocess.run([HERE / "fetch.sh", CACHE], check=True)
    program = options.lunafsw or publish("src/LunaFsw.Onboard", CACHE / "lunafsw", "-r", "linux-arm64") / "lunafsw"
    luna = options.luna or ["dotnet", str(publish("tools/LunaFsw.Cli", CACHE / "luna") / "luna.dll")]
    with tempfile.TemporaryDirectory() as folder:
        work, rig_port = Path(folder), free_port()
        write_files(work / "files", rig_port)
        with contextlib.closing(Guest(CACHE / "vmlinuz", pack(CACHE, program, work / "files", work))) as guest:
            guest.await_boot()
            stand = Stand(guest, luna, work, rig_port)
            verdicts = [judge(name, partial(stand.perform, CHECKS[name])) for name in options.checks or CHECKS]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, subprocess.CalledProcessError) as failure:
        sys.exit(f"FAIL set-up: {failure}")
