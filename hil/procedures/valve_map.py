#!/usr/bin/env python3
"""Valve map: each valve on a line is pulsed by name, and then, in flight, each on the rig moves in the plant as it was commanded."""

import tempfile
from collections import Counter

from procedure import Procedure, main
from programs import plant_edges
from verdict import require


def pulse_lines(procedure: Procedure) -> None:
    """valve-test fails if a line does not read back as it was driven."""
    try:
        for valve in procedure.bench.valves_on_lines:
            print(f"listen for {valve}", flush=True)
            with procedure.lunafsw("valve-test", "--arm", "--valve", valve, "--pulses", "2") as test:
                test.finish()
    finally:
        procedure.make_safe()


def compare_with_plant(procedure: Procedure, logs: str) -> None:
    with procedure.session("run", "--arm", "--launch", "--out", logs) as session:
        session.await_that(lambda: not session.lunafsw.is_running, "the flight did not end")
        require(session.tap.verdict, f"the rig gave no verdict:\n{session.lunafsw.words}")
        session.await_rig()
    commanded = Counter(valve for valve, is_open in session.tap.edges if is_open)
    moved = Counter(edge.valve for edge in plant_edges(session.rig_out) if edge.is_open)
    wrong = [f"{valve} was told to open {commanded[valve]} times and opened {moved[valve]}"
             for valve in procedure.bench.valves_on_rig if commanded[valve] != moved[valve]]
    require(not wrong, "; ".join(wrong))
    idle = [valve for valve in procedure.bench.valves_on_rig if not commanded[valve]]
    require(not idle, f"the flight never opened {', '.join(idle)}; give the rig --disperse, or fly a longer mission")


def valve_map(procedure: Procedure) -> str:
    bench = procedure.bench
    pulse_lines(procedure)
    if bench.valves_on_rig:
        with tempfile.TemporaryDirectory() as logs:
            compare_with_plant(procedure, logs)
    return f"{len(bench.valves_on_lines)} lines read back their pulses, and {len(bench.valves_on_rig)} valves obeyed in the plant"


if __name__ == "__main__":
    main("valve-map", __doc__, valve_map, fires=True)
