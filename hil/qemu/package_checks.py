"""The package, from its installation as docs/bench.md has it to its purge."""

import re

from benches import LINE_OF, shipped
from guest import Edge
from stand import Stand, require_words
from verdict import require


def manual_steps(after: str) -> list[str]:
    """The commands of the manual's first shell block after these words."""
    block = re.search(rf"{re.escape(after)}.*?```sh\n(.*?)```", shipped("docs/bench.md"), re.DOTALL)
    require(block, f"docs/bench.md has no commands after '{after}'")
    assert block
    return block[1].splitlines()


def first_light(stand: Stand) -> str:
    guest = stand.guest
    guest.run("sudo mount -o ro /dev/vdb /mnt && cp -r /mnt/settings /mnt/*.deb .")
    stand.set_switch(on=False)
    output = ""
    for step in manual_steps("On the Pi, with"):
        if step.startswith("sudoedit"):
            # The mission and the vehicle that the edited file names, and the key as the manual installs it.
            guest.run("sudo cp settings/*-{hop,valves,sortie,vehicle}.toml /etc/lunafsw && cp settings/link.key .")
            guest.run(manual_steps("The service must be able to read")[0])
            guest.run("export SUDO_EDITOR='cp settings/first-light.toml'")
        output += guest.run(step)
        if "log in again" in step:
            guest.log_in_again()
    require_words(output, f"{len(LINE_OF)} valve lines closed", "the arming switch is open", "priority 80")
    require_words(guest.run("sudo systemctl show lunafsw -p UnitFileState -p ActiveState"), "=disabled", "=inactive")

    click = manual_steps("Turn the arming switch on")[0]
    require_words(guest.run(click, status=1), "the arming switch is open")
    stand.set_switch(on=True)
    require_words(guest.run("lunafsw check"), "the arming switch is closed")
    stand.require_no_valve_moved("before the switch was on and `valve-test` was armed")
    require("warning" not in (output := guest.run(click)), output)
    three_pulses = [Edge(LINE_OF["acs1"], True), Edge(LINE_OF["acs1"], False)] * 3
    require(stand.valve_edges() == three_pulses, f"`{click}` made {stand.valve_edges()}")
    stand.require_all_low("after the pulses")
    return "installed; `check` reads the switch both ways; `valve-test` makes no pulse with it off, and three with it on"


def removal(stand: Stand) -> str:
    guest = stand.guest
    stand.use_bench("without-rig")
    guest.run("sudo systemctl enable --now lunafsw && sudo dpkg --install lunafsw_*.deb")
    require_words(guest.run("sudo systemctl show lunafsw -p UnitFileState -p ActiveState"), "=enabled", "=inactive")
    guest.run("cmp settings/without-rig.toml /etc/lunafsw/bench.toml")

    guest.run("sudo systemctl start lunafsw && sudo dpkg --remove lunafsw")
    stand.require_all_low("after the removal")
    guest.run("pgrep -x lunafsw", status=1)
    guest.run("test -e /etc/lunafsw/bench.toml")
    guest.run("sudo dpkg --purge lunafsw")
    left = guest.run("sudo find /etc /usr -name '*lunafsw*' -not -path /etc/lunafsw -o -path /etc/lunafsw/bench.toml")
    require(not left, f"the purge left {left}")
    guest.run("ls /var/log/lunafsw/*/flight.mcap")
    return "an upgrade and a removal stop the service; a removal keeps the settings, and a purge only the logs"
