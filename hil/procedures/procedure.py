"""What the procedures share: their options, and a session of lunafsw with a rig."""

import argparse
import contextlib
import shlex
import signal
import socket
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from bench_file import BenchFile
from programs import Program
from tap import Tap
from verdict import Failure, await_that, judge, require

DEFAULT_RIG = "luna rig {mission} --listen {address} --out {out}"
LONGEST_SESSION_S = 3600


class Notices:
    """Stands in for systemd, to hear READY and WATCHDOG."""

    def __init__(self, path: Path) -> None:
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self._socket.bind(str(path))
        self._socket.setblocking(False)
        self._heard = b""
        self.variables = {"NOTIFY_SOCKET": str(path), "WATCHDOG_USEC": "2000000"}

    def listen(self) -> None:
        with contextlib.suppress(BlockingIOError):
            while True:
                self._heard += self._socket.recv(4096) + b"\n"

    def count(self, notice: str) -> int:
        self.listen()
        return self._heard.split(b"\n").count(notice.encode())

    def close(self) -> None:
        self._socket.close()


@dataclass
class Session:
    lunafsw: Program
    tap: Tap
    notices: Notices
    rig: Program | None
    rig_out: Path

    def await_rig(self) -> None:
        """Lets a rig that has given its verdict write its files. One that serves on is stopped with the session."""
        if self.rig and self.tap.verdict:
            with contextlib.suppress(Failure):
                self.rig.finish(None, patience_s=30)

    def await_that(self, holds: Callable[[], object], otherwise: str) -> None:
        """Waits for as long as lunafsw runs and the rig's clock moves."""
        while True:
            time_us, was_running = self.tap.time_us, self.lunafsw.is_running
            self.notices.listen()
            if holds():
                return
            require(time_us < LONGEST_SESSION_S * 1e6, f"{otherwise} in {LONGEST_SESSION_S} s of the rig's time")
            require(was_running, f"{otherwise}; lunafsw ended:\n{self.lunafsw.words}")
            await_that(lambda: self.tap.time_us != time_us or holds() or not self.lunafsw.is_running,
                       f"{otherwise}; the rig's clock stands at {time_us / 1e6:.3f} s")


class Procedure:
    def __init__(self, options: argparse.Namespace, bench: BenchFile, work: Path) -> None:
        self.options, self.bench, self._work = options, bench, work

    def lunafsw(self, *arguments: str) -> Program:
        return Program([*self.options.lunafsw, *arguments, "--bench", str(self.options.bench)])

    def make_safe(self) -> None:
        with self.lunafsw("safe") as safe:
            safe.finish()

    @contextlib.contextmanager
    def session(self, *arguments: str, as_service: bool = False) -> Iterator[Session]:
        """Starts the rig, and lunafsw with these arguments. However it ends, both are stopped and `lunafsw safe` is run."""
        folder = Path(tempfile.mkdtemp(dir=self._work))
        rig_out = self.options.out or folder / "rig"
        with contextlib.ExitStack() as stack:
            stack.callback(self.make_safe)
            rig = stack.enter_context(Program(self._rig_command(rig_out))) if self.options.rig else None
            tap = stack.enter_context(contextlib.closing(Tap(self.bench.rig)))
            notices = stack.enter_context(contextlib.closing(Notices(folder / "notify")))
            self.bench.write_copy(folder / "bench.toml", tap.address, self._work / "logs")
            command = [*self.options.lunafsw, *arguments, "--bench", str(folder / "bench.toml")]
            try:
                lunafsw = stack.enter_context(Program(command, notices.variables if as_service else {}))
                yield Session(lunafsw, tap, notices, rig, rig_out)
            except Failure as failure:
                raise Failure(f"{failure}\nthe rig said: {rig.words}" if rig else str(failure)) from None

    def _rig_command(self, out: Path) -> list[str]:
        fields = {"{mission}": self.bench.mission, "{address}": self.bench.rig_address, "{out}": str(out)}
        return [fields.get(word, word) for word in self.options.rig]


def main(name: str, description: str | None, check: Callable[[Procedure], str], *, fires: bool,
         add_options: Callable[[argparse.ArgumentParser], object] = lambda _: None) -> NoReturn:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--bench", type=Path, default=Path("/etc/lunafsw/bench.toml"), metavar="FILE", help="default: %(default)s")
    parser.add_argument("--lunafsw", type=shlex.split, default="lunafsw", metavar="COMMAND", help="default: %(default)s")
    parser.add_argument("--rig", type=shlex.split, default=DEFAULT_RIG, metavar="COMMAND",
                        help="starts the rig for each session; '' if it runs by itself (default: %(default)s)")
    parser.add_argument("--out", type=Path, metavar="DIR", help="where the rig writes (default: nothing is kept)")
    parser.add_argument("--arm", action="store_true", help="allow the procedure to open valves")
    add_options(parser)
    options = parser.parse_args()
    if fires and not options.arm:
        parser.error("this procedure opens valves; give --arm once the bench is clear")
    try:
        bench = BenchFile(options.bench)
    except (OSError, ValueError) as error:
        parser.error(f"{options.bench}: {getattr(error, 'strerror', error)}")

    # The programs have sessions of their own, so they must be stopped from here.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: sys.exit(f"FAIL {name}: interrupted"))
    with tempfile.TemporaryDirectory() as work:
        sys.exit(0 if judge(name, lambda: check(Procedure(options, bench, Path(work)))) else 1)
