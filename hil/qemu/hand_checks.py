"""The program as the user runs it by hand. Each check returns what it saw, or raises Failure."""

import contextlib
import json
import time

from benches import HEARTBEAT_LINE, LINE_OF
from programs import plant_edges
from stand import BEAT_S, Stand, require_words
from verdict import PATIENCE_S, require

FIRING = {
    "flight": ("run --arm --launch", "isolation"),
    "pulse": ("valve-test --arm --valve main --pulses 1 --on-ms 60000", "main"),
}


def unarmed(stand: Stand) -> str:
    stand.use_bench("with-rig")
    stand.guest.run("lunafsw safe")
    stand.guest.run("lunafsw valve-test --valve main --pulses 1 --on-ms 100 --off-ms 100", status=2)
    with stand.rig():
        stand.start("run")
        stand.await_beats(3)
        stand.end("TERM")
    stand.require_no_valve_moved("with nothing armed")
    stand.require_all_low("after the program ended")
    return f"no valve line rose in `safe`, an unarmed `valve-test` or {stand.beats()} heartbeat edges of `run`"


def pulses(stand: Stand) -> str:
    stand.use_bench("first-light")
    expected: list[tuple[int, bool]] = []
    for index, (valve, line) in enumerate(LINE_OF.items()):
        count = 1 + index % 3
        stand.guest.run(f"lunafsw valve-test --arm --valve {valve} --pulses {count} --on-ms 100 --off-ms 100")
        expected += [(line, True), (line, False)] * count
        seen = stand.valve_edges()
        require(seen == expected, f"{count} pulses of {valve} on line {line} should make {expected}, but the lines show {seen}")
    stand.require_all_low("after the pulses")
    return f"{len(expected) // 2} pulses, each on the line of its valve and no other"


def open_a_valve(stand: Stand, firing: str) -> int:
    arguments, valve = FIRING[firing]
    stand.use_bench("with-rig")
    stand.start(arguments)
    stand.await_that(lambda: LINE_OF[valve] in stand.guest.high_lines(), f"`{arguments}` never opened {valve}")
    return LINE_OF[valve]


def arming_switch(stand: Stand) -> str:
    stand.use_bench("with-rig")
    stand.set_switch(on=False)
    with stand.rig():
        require_words(stand.guest.run("lunafsw run --arm --launch", status=1), "arming-switch")
    stand.require_no_valve_moved("with the switch off")

    stand.set_switch(on=True)
    open_a_valve(stand, "pulse")
    stand.set_switch(on=False)
    require_words(stand.finish(status=1), "the arming switch is open")
    stand.require_all_low("after the switch was turned off in a pulse")

    stand.set_switch(on=True)
    with stand.rig():
        open_a_valve(stand, "flight")
        stand.set_switch(on=False)
        before = stand.beats()
        stand.await_that(lambda: stand.guest.high_lines() <= {HEARTBEAT_LINE}, "the valves stayed open with the switch off")
        # It may have ended by itself, if the vehicle was high enough to fall.
        stand.guest.run("kill $job; wait $job; job=")
    edges = stand.edges()
    last_valve_edge = max(index for index, edge in enumerate(edges) if edge.line != HEARTBEAT_LINE)
    delay_s = (sum(edge.line == HEARTBEAT_LINE for edge in edges[:last_valve_edge]) - before) * BEAT_S
    require(delay_s < 0.2, f"a valve line moved {delay_s:.3f} s of flight after the switch was turned off")
    return "off, it refuses a flight; turned off, it ends a pulse and closes a flight's valves"


def terminate(firing: str, stand: Stand) -> str:
    with contextlib.ExitStack() as rig:
        if firing == "flight":
            rig.enter_context(stand.rig())
        line = open_a_valve(stand, firing)
        beats = stand.end("TERM")
    require(beats * BEAT_S < 3, f"it ran on for {beats} heartbeat edges after SIGTERM")
    stand.require_all_low("after SIGTERM")
    return f"line {line} was high, and all are low after SIGTERM"


def kill(stand: Stand) -> str:
    with stand.rig():
        line = open_a_valve(stand, "flight")
        stand.end("KILL")
    left_high = stand.guest.high_lines()
    require(line in left_high, "the line fell by itself, so `lunafsw safe` was not put to the test")
    stand.guest.run("lunafsw safe")
    stand.require_all_low("after SIGKILL and `lunafsw safe`")
    return f"SIGKILL left lines {sorted(left_high)} high, and `lunafsw safe` lowered them"


def freeze(stand: Stand) -> str:
    with stand.rig():
        open_a_valve(stand, "flight")
        stand.guest.run("kill -STOP $job; while grep -qv ') T ' /proc/$job/task/*/stat; do sleep 0.01; done")
        before = stand.beats()
        time.sleep(1)
        require(before > 0, "there was no heartbeat to stop")
        require(stand.beats() == before, "the heartbeat went on after SIGSTOP")
        stand.guest.run("kill -CONT $job")
        stand.await_that(lambda: stand.beats() > before + 1, "the heartbeat did not return after SIGCONT")
        stand.end("TERM")
    stand.require_all_low("after the program ended")
    return f"{before} heartbeat edges, none in the second after SIGSTOP, and more after SIGCONT"


def sortie(stand: Stand) -> str:
    stand.use_bench("with-rig")
    with stand.rig("reference-sortie.toml") as rig:
        stand.start("run --arm --launch --mission /etc/lunafsw/reference-sortie.toml")
        stand.await_beats(1)
        rig.finish(None, patience_s=4 * PATIENCE_S)
        stand.finish(status=0)
    outcome = json.loads((stand.rig_out / "summary.json").read_text())["outcome"]
    require(outcome == "landed", f"the outcome is {outcome}")

    # In lockstep the heartbeat is a clock: it counts the flight's frames, however fast the guest runs.
    beats, seen_s = 0, dict[tuple[int, bool], list[float]]()
    for edge in stand.edges():
        if edge.line == HEARTBEAT_LINE:
            beats += 1
        else:
            seen_s.setdefault(edge, []).append(beats * BEAT_S)
    launch_s = min((times[0] for times in seen_s.values()), default=0.0)
    plant = [edge for edge in plant_edges(stand.rig_out) if edge.valve in LINE_OF]
    for valve, line in LINE_OF.items():
        for is_open in (True, False):
            wanted = [edge.time_s - plant[0].time_s for edge in plant if (edge.valve, edge.is_open) == (valve, is_open)]
            seen = [time_s - launch_s for time_s in seen_s.get((line, is_open), [])]
            require(wanted, f"the sortie never moved {valve}, so it says nothing of line {line}")
            require(len(seen) == len(wanted), f"{valve} goes to {is_open:d} {len(wanted)} times in the plant, {len(seen)} on its line")
            for at_line, at_plant in zip(seen, wanted):
                require(abs(at_line - at_plant) < BEAT_S - 1e-6,
                        f"{valve} moved at {at_plant:.3f} s in the plant, and at {at_line:.3f} s on its line")
    stand.require_all_low("after landing")
    return f"landed; the {len(plant)} edges on {len(LINE_OF)} lines are the plant's, each to within a heartbeat edge"
