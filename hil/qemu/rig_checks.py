"""`luna rig` inside the guest, reading valves from the kernel's GPIO inputs."""

import csv

from benches import CHIP
from stand import Stand
from verdict import require


def valve_input(stand: Stand) -> str:
    """The flight computer has no line and is never armed, so only the wires can open a valve."""
    guest = stand.guest
    wires = {"acs1": ("0", True), "acs2": ("1", False), "acs3": ("4:low", False), "acs4": ("6:low", True)}
    options = " ".join(f"--valve-input {valve}={CHIP}:{line}" for valve, (line, _) in wires.items())
    guest.run(f"/mnt/luna/luna rig settings/quick-sortie.toml --out rig {options} >job.log 2>&1 & job=$!")
    stand.await_that(lambda: "waiting for" in guest.run("echo $(<job.log)"), "the rig did not come up")
    for line, high in wires.values():
        guest.drive(int(line.removesuffix(":low")), high)
    guest.run("lunafsw run --bench settings/rig.toml --mission settings/quick-sortie.toml >run.log & run=$!")
    stand.await_that(lambda: "Ready" in guest.run("echo $(<run.log)"), "the flight computer did not reach the rig")
    guest.run("sleep 0.5; kill $run; wait $run")
    stand.finish(status=1)
    # A PL061 keeps an input's last level, and shows it for an instant when the line next becomes an output.
    for line, _ in wires.values():
        guest.drive(int(line.removesuffix(":low")), False)
    opened = {row["valve"] for row in csv.DictReader(guest.run("cat rig/valves.csv").splitlines()) if row["open"] == "1"}
    require(opened == {"acs1", "acs3"}, f"the wires hold acs1 and acs3 open, but the rig saw {sorted(opened)}")
    return "of four wired valves, the rig opened the two whose lines said so"
