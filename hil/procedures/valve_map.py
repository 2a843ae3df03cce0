#!/usr/bin/env python3
"""Valve map: each valve is pulsed by name, and the rig sees those pulses on that valve and no other."""

from procedure import Procedure, main
from verdict import require

PULSES = 2
TRAIN = ["--pulses", str(PULSES), "--on-ms", "100", "--off-ms", "100"]


def valve_map(procedure: Procedure) -> str:
    unseen = [valve for valve, is_on_rig in procedure.bench.is_on_rig.items() if not is_on_rig]
    require(not unseen, f"the rig cannot see {', '.join(unseen)}; add rig = true to each in the bench file")
    for valve in procedure.bench.is_on_rig:
        with procedure.session("valve-test", "--arm", "--valve", valve, *TRAIN) as session:
            session.lunafsw.finish()
        seen = session.tap.edges
        require(seen == [(valve, True), (valve, False)] * PULSES, f"{PULSES} pulses of {valve} reached the rig as {seen}")
    return f"each of {len(procedure.bench.is_on_rig)} valves gave {PULSES} pulses, alone and under its own name"


if __name__ == "__main__":
    main("valve-map", __doc__, valve_map, fires=True)
