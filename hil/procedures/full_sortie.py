#!/usr/bin/env python3
"""Full sortie: the bench's mission is flown to the rig's verdict of landed, and its log replays exactly."""

import json
import tempfile
from pathlib import Path

from procedure import Procedure, main
from programs import Program
from verdict import require


def fly(procedure: Procedure, logs: Path) -> str:
    with procedure.session("run", "--arm", "--launch", "--out", str(logs)) as session:
        session.await_that(lambda: not session.lunafsw.is_running, "the flight did not end")
        has_landed, words = session.tap.verdict or (False, f"none\n{session.lunafsw.words}")
        session.await_rig()
        require(has_landed, f"the rig's verdict is {words}")
        session.lunafsw.finish()
    require(session.tap.edges, "no valve opened")
    require(not session.tap.open_valves, f"still open at the end: {session.tap.open_valves}")
    with Program([*procedure.options.lunafsw, "replay", str(logs / "flight.mcap"), "--json"]) as replay:
        replay.finish()
        return f"landed after {len(session.tap.edges)} valve edges, and {json.loads(replay.output)['frames']} frames replay exactly"


def full_sortie(procedure: Procedure) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        return fly(procedure, (procedure.options.out or Path(scratch)) / "onboard")


if __name__ == "__main__":
    main("full-sortie", __doc__, full_sortie, fires=True)
