"""Programs that a check starts, and ends however the check does."""

import contextlib
import csv
import os
import shlex
import signal
import socket
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from verdict import PATIENCE_S, Failure, require


class Program:
    def __init__(self, command: Sequence[str], variables: dict[str, str] | None = None) -> None:
        self.name = shlex.join(command)
        self._output, self._errors = tempfile.TemporaryFile(), tempfile.TemporaryFile()
        try:
            self._process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=self._output, stderr=self._errors,
                                             env=os.environ | (variables or {}), start_new_session=True)
        except OSError as error:
            raise Failure(f"cannot start {command[0]}: {error.strerror}") from None

    def __enter__(self) -> "Program":
        return self

    def __exit__(self, *_: object) -> None:
        if self.is_running:
            self.send(signal.SIGTERM)
            self.send(signal.SIGCONT)
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(5)
        if self.is_running:
            self.send(signal.SIGKILL)
            self._process.wait()

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    @property
    def output(self) -> str:
        return _contents(self._output.fileno())

    @property
    def words(self) -> str:
        return (self.output + _contents(self._errors.fileno())).strip()

    def send(self, number: signal.Signals) -> None:
        """To its whole group, since it may be a wrapper."""
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self._process.pid, number)

    def finish(self, status: int | None = 0, patience_s: float = PATIENCE_S) -> int:
        """Waits for its end. A status of None accepts any."""
        try:
            actual = self._process.wait(patience_s)
        except subprocess.TimeoutExpired:
            raise Failure(f"`{self.name}` did not end:\n{self.words}") from None
        require(status in (None, actual), f"`{self.name}` exited with {actual}:\n{self.words}")
        return actual


class PlantEdge(NamedTuple):
    time_s: float
    valve: str
    is_open: bool


def plant_edges(out: Path) -> list[PlantEdge]:
    require((out / "valves.csv").exists(), "the rig wrote no valves.csv")
    with (out / "valves.csv").open(encoding="utf-8", newline="") as file:
        return [PlantEdge(float(row["t_s"]), row["valve"], row["open"] == "1") for row in csv.DictReader(file)]


def free_port() -> int:
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _contents(descriptor: int) -> str:
    return os.pread(descriptor, os.fstat(descriptor).st_size, 0).decode(errors="replace")
