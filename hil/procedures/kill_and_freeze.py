#!/usr/bin/env python3
"""Kill and freeze: with a valve open in flight, lunafsw is terminated, and then frozen, killed and restarted."""

import argparse
import shlex
import signal
import time

from procedure import Procedure, Session, main
from programs import Program
from verdict import require


def await_open_valve(session: Session) -> None:
    session.await_that(lambda: session.tap.open_valves, "no valve ever opened")


def probe(procedure: Procedure, when: str) -> None:
    if procedure.options.probe:
        with Program(procedure.options.probe) as meter:
            require(meter.finish(None) == 0, f"the probe finds a valve powered {when}: {meter.words}")


def terminate(procedure: Procedure) -> None:
    with procedure.session("run", "--arm", "--launch") as session:
        await_open_valve(session)
        session.lunafsw.send(signal.SIGTERM)
        session.lunafsw.finish(None, patience_s=30)
        probe(procedure, "after SIGTERM")
    require(not session.tap.verdict, "it flew on after SIGTERM")
    require(session.tap.said_bye, "after SIGTERM it did not tell the rig that its valves are closed")


def freeze_and_kill(procedure: Procedure) -> int:
    """Gives the rig's time at the freeze."""
    with procedure.session("run", "--arm", "--launch", as_service=True) as session:
        session.await_that(lambda: session.notices.count("WATCHDOG=1"), "it never fed the watchdog")
        await_open_valve(session)
        session.lunafsw.send(signal.SIGSTOP)
        time.sleep(1)
        fed, time_us = session.notices.count("WATCHDOG=1"), session.tap.time_us
        probe(procedure, "while frozen, so the cut-off has not dropped")
        time.sleep(1)
        require((session.notices.count("WATCHDOG=1"), session.tap.time_us) == (fed, time_us), "frames or watchdog went on while frozen")
        session.lunafsw.send(signal.SIGKILL)
        session.lunafsw.finish(None)
    probe(procedure, "after SIGKILL and `lunafsw safe`")
    return time_us


def restart(procedure: Procedure, fired_us: int) -> None:
    """With the same flags, as a service manager would."""
    with procedure.session("run", "--arm", "--launch", as_service=True) as session:
        session.await_that(lambda: session.tap.time_us >= fired_us + 2e6, "it did not come back after SIGKILL")
        probe(procedure, "after the restart")
    require(not session.tap.edges, f"valves moved after the restart: {session.tap.edges[:3]}")
    require("restart" in session.lunafsw.words.lower(), f"it did not say why it restarted:\n{session.lunafsw.words}")


def kill_and_freeze(procedure: Procedure) -> str:
    terminate(procedure)
    restart(procedure, freeze_and_kill(procedure))
    return ("it closed its valves on SIGTERM, starved its watchdog when frozen, and came back safe from SIGKILL; "
            + ("the probe found no valve powered" if procedure.options.probe else "with no --probe, the coils were not measured"))


def add_probe(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--probe", type=shlex.split, metavar="COMMAND", help="measures the coils, and exits with 0 if none has power")


if __name__ == "__main__":
    main("kill-and-freeze", __doc__, kill_and_freeze, fires=True, add_options=add_probe)
