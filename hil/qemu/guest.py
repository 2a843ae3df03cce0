"""An ARM64 machine under QEMU: a shell inside it, and a trace of its GPIO lines from outside."""

import itertools
import queue
import re
import shutil
import subprocess
import threading
from pathlib import Path
from typing import NamedTuple

from verdict import PATIENCE_S, Failure, require

# The guest's name for the host's loopback.
HOST = "10.0.2.2"
TRACE_ROW = re.compile(r"@([\d.]+):pl061_set_output \S+ setting output (\d) to (\d)\n")


class Edge(NamedTuple):
    host_time_s: float
    line: int
    high: bool


def pack(cache: Path, program: Path, files: Path, work: Path) -> Path:
    """Makes the initial RAM disk, with the folder `files` as /etc/lunafsw."""
    root = work / "root"
    shutil.copytree(cache / "root", root, symlinks=True)
    shutil.copytree(files, root / "etc/lunafsw")
    shutil.copy(program, root / "bin/lunafsw")
    shutil.copy(Path(__file__).with_name("init"), root)
    names = "\n".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
    with (work / "initrd").open("wb") as initrd:
        subprocess.run(["cpio", "--quiet", "-o", "-H", "newc"], input=names.encode(), stdout=initrd, cwd=root, check=True)
    return work / "initrd"


class Guest:
    def __init__(self, kernel: Path, initrd: Path) -> None:
        self._trace = initrd.with_name("trace")
        self._console: queue.Queue[str | None] = queue.Queue()
        self._qemu = subprocess.Popen(
            ["qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a72", "-smp", "2", "-m", "1024", "-no-reboot",
             "-display", "none", "-monitor", "none", "-serial", "stdio",
             "-netdev", "user,id=rig,ipv6=off", "-device", "virtio-net-device,netdev=rig",
             "-kernel", kernel, "-initrd", initrd, "-append", "console=ttyAMA0 quiet panic=-1",
             "-trace", "pl061_set_output", "-msg", "timestamp=on", "-D", self._trace],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
        threading.Thread(target=self._listen, daemon=True).start()

    def close(self) -> None:
        self._qemu.kill()
        self._qemu.wait()

    def await_boot(self) -> None:
        self._answer("booting")

    def run(self, command: str, status: int | None = 0) -> str:
        """Runs one line in the guest's shell and gives its output. A status of None accepts any."""
        assert self._qemu.stdin
        print(command, file=self._qemu.stdin, flush=True)
        actual, output = self._answer(command)
        require(status in (None, actual), f"`{command}` exited with {actual}, not {status}:\n{output}")
        return output

    def edges(self) -> list[Edge]:
        """Every change of level since power-on, when all lines are low."""
        rows = [Edge(float(time), int(line), level == "1") for time, line, level in TRACE_ROW.findall(self._trace.read_text())]
        # At reset QEMU reports each line as low, which is no change.
        return list(itertools.dropwhile(lambda edge: not edge.high, rows))

    def high_lines(self) -> set[int]:
        return {line for line, high in {edge.line: edge.high for edge in self.edges()}.items() if high}

    def _listen(self) -> None:
        assert self._qemu.stdout
        for row in self._qemu.stdout:
            self._console.put(row)
        self._console.put(None)

    def _answer(self, doing: str) -> tuple[int, str]:
        output = ""
        try:
            while (row := self._console.get(timeout=PATIENCE_S)) is not None:
                if row.startswith("@done "):
                    return int(row.split()[1]), output.strip()
                output += row
        except queue.Empty:
            raise Failure(f"the guest gave no answer to `{doing}`:\n{output}") from None
        self._console.put(None)
        raise Failure(f"the guest died during `{doing}`:\n{output}")
