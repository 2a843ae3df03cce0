"""The guest, its bench file and a rig on the host, as one check sees them."""

import contextlib
import tomllib
from collections.abc import Callable
from pathlib import Path

from guest import Edge, Guest
from programs import Program
from verdict import Failure, await_that, require


class Stand:
    def __init__(self, guest: Guest, luna: list[str], work: Path, rig_port: int) -> None:
        self.guest, self.rig_out = guest, work / "rig"
        self._rig = [*luna, "rig", str(work / "files/hop.toml"), "--disperse",
                     "--listen", f"127.0.0.1:{rig_port}", "--out", str(self.rig_out)]
        bench = tomllib.loads((work / "files/bench.toml").read_text())
        self.line_of: dict[str, int] = {name: valve["line"] for name, valve in bench["valves"].items() if "line" in valve}
        self.heartbeat_line: int = bench["heartbeat"]["line"]
        self._first_edge = 0

    def perform(self, check: Callable[["Stand"], str]) -> str:
        self._first_edge = len(self.guest.edges())
        try:
            return check(self)
        except Failure as failure:
            # Leave the next check a quiet guest.
            words = ""
            with contextlib.suppress(Failure):
                words = self.guest.run('[ -z "$job" ] || { kill -KILL $job; wait $job; tail job.log; }; job=; lunafsw safe', None)
            raise Failure(f"{failure}\n{words}") from None

    def rig(self) -> Program:
        return Program(self._rig)

    def start(self, arguments: str) -> None:
        self.guest.run(f"lunafsw {arguments} >job.log 2>&1 & job=$!")

    def end(self, signal: str) -> int:
        """Gives the heartbeat edges between the signal and the program's end."""
        self.guest.run(f"kill -{signal} $job")
        before = self.beats()
        self.guest.run("wait $job; job=")
        return self.beats() - before

    def await_that(self, holds: Callable[[], object], otherwise: str) -> None:
        """Gives up at once if the started program has ended."""
        def holds_while_running() -> object:
            is_running = self.guest.run("usleep 50000; kill -0 $job 2>/dev/null && echo running", None) == "running"
            held = holds()
            require(held or is_running, otherwise)
            return held

        await_that(holds_while_running, otherwise)

    def edges(self) -> list[Edge]:
        return self.guest.edges()[self._first_edge:]

    def valve_edges(self) -> list[Edge]:
        return [edge for edge in self.edges() if edge.line != self.heartbeat_line]

    def beats(self) -> int:
        return sum(edge.line == self.heartbeat_line for edge in self.edges())

    def require_all_low(self, when: str) -> None:
        high = self.guest.high_lines()
        require(not high, f"lines {sorted(high)} are high {when}")
