"""The guest, and the ground tool on the host, as one check sees them."""

import contextlib
import time
from collections.abc import Callable
from pathlib import Path

from benches import HEARTBEAT_LINE, SWITCH_LINE
from guest import Edge, Guest
from programs import Program
from verdict import PATIENCE_S, Failure, require

# From one edge of the heartbeat to the next.
BEAT_S = 0.005


class Stand:
    def __init__(self, guest: Guest, luna: list[str], files: Path, rig_port: int, command_port: int) -> None:
        self.guest, self.rig_out = guest, files.with_name("rig")
        self._luna, self._settings, self._rig_port, self._command_port = luna, files / "settings", rig_port, command_port
        self._first_edge = 0

    def perform(self, check: Callable[["Stand"], str]) -> str:
        self.forget_edges()
        self.set_switch(on=True)
        started = time.monotonic()
        try:
            return f"{check(self)} ({time.monotonic() - started:.0f} s)"
        except Failure as failure:
            # Leave the next check a quiet guest.
            words = ""
            with contextlib.suppress(Failure):
                words = self.guest.run(
                    '[ -z "$job" ] || { kill -KILL $job; wait $job; tail job.log; }; job=; '
                    "sudo systemctl stop lunafsw; sudo journalctl -qu lunafsw -n 20; lunafsw safe", None)
            raise Failure(f"{failure}\n{words}") from None

    def use_bench(self, name: str, more: str = "") -> None:
        self.guest.run(f"{{ cat settings/{name}.toml; printf '{more}'; }} | sudo tee /etc/lunafsw/bench.toml >/dev/null")

    def set_switch(self, on: bool) -> None:
        self.guest.drive(SWITCH_LINE, on)

    def rig(self, mission: str = "quick-sortie.toml") -> Program:
        return Program([*self._luna, "rig", str(self._settings / mission), "--disperse",
                        "--listen", f"127.0.0.1:{self._rig_port}", "--out", str(self.rig_out)])

    def send(self, command: str) -> None:
        """Whether it was obeyed is for the lines to show: on a busy host the answer may come too late."""
        with Program([*self._luna, "send", command, "--to", f"127.0.0.1:{self._command_port}",
                      "--key", str(self._settings / "link.key")]) as sender:
            require(sender.finish(None) != 2, sender.words)

    def start(self, arguments: str) -> None:
        self.guest.run(f"lunafsw {arguments} >job.log 2>&1 & job=$!")

    def end(self, signal: str) -> int:
        """Gives the heartbeat edges between the signal and the program's end."""
        self.guest.run(f"kill -{signal} $job")
        before = self.beats()
        self.guest.run("wait $job; job=")
        return self.beats() - before

    def finish(self, status: int) -> str:
        """Waits for the started program's end, and gives what it printed."""
        return self.guest.run("wait $job; status=$?; job=; cat job.log; (exit $status)", status)

    def await_that(self, holds: Callable[[], object], otherwise: str, patience_s: float = PATIENCE_S) -> None:
        """Gives up at once if a started program has ended."""
        deadline = time.monotonic() + patience_s
        while True:
            has_ended = self.guest.run('[ -z "$job" ] || kill -0 $job 2>/dev/null || echo ended') == "ended"
            if holds():
                return
            require(not has_ended and time.monotonic() < deadline, otherwise)
            time.sleep(0.1)

    def await_beats(self, seconds: float) -> None:
        until = self.beats() + seconds / BEAT_S
        self.await_that(lambda: self.beats() > until, f"the heartbeat did not last {seconds} s")

    def forget_edges(self) -> None:
        self._first_edge = len(self.guest.edges())

    def edges(self) -> list[Edge]:
        return self.guest.edges()[self._first_edge:]

    def valve_edges(self) -> list[Edge]:
        return [edge for edge in self.edges() if edge.line != HEARTBEAT_LINE]

    def beats(self) -> int:
        return sum(edge.line == HEARTBEAT_LINE for edge in self.edges())

    def require_no_valve_moved(self, when: str) -> None:
        require(not self.valve_edges(), f"a valve line moved {when}: {self.valve_edges()[:1]}")

    def require_all_low(self, when: str) -> None:
        high = self.guest.high_lines()
        require(not high, f"lines {sorted(high)} are high {when}")


def require_words(output: str, *phrases: str) -> None:
    for phrase in phrases:
        require(phrase in output, f"expected '{phrase}' in:\n{output}")
