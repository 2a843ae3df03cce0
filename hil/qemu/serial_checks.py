"""An altimeter on a USB serial adapter, through the kernel's own drivers and the unit's device list."""

import contextlib
import json
import struct
import threading
from collections.abc import Iterator

from guest import Guest
from package_checks import manual_steps
from service_checks import journal, start, stop
from stand import Stand, require_words
from verdict import require

RANGE_CM = 123


@contextlib.contextmanager
def altimeter(guest: Guest) -> Iterator[None]:
    """A TF-Luna at rest. Its adapter is pulled at the end."""
    body = struct.pack("<2sHHH", b"YY", RANGE_CM, 1000, 0)
    done = threading.Event()

    def stream() -> None:
        while not done.wait(0.01):
            with contextlib.suppress(BlockingIOError):
                guest.serial_wire.send(body + bytes([sum(body) % 256]))

    guest.serial_wire.setblocking(False)
    threading.Thread(target=stream, daemon=True).start()
    try:
        guest.plug_adapter()
        yield
    finally:
        done.set()
        guest.pull_adapter()


def monitor(stand: Stand) -> str:
    stand.use_bench("with-altimeter")
    with altimeter(stand.guest):
        stand.start(manual_steps("Add the sensors one at a time")[0].removeprefix("lunafsw ").partition("#")[0] + "--json")
        for is_on in (True, False):
            stand.set_switch(is_on)

            def is_shown() -> bool:
                rows = [row for row in stand.guest.run("tail -n 2 job.log").splitlines() if row.endswith("}}")]
                return any((view["altimeter"]["range_m"], view["arming_switch"]["closed"]) == (RANGE_CM / 100, is_on)
                           for view in map(json.loads, rows))

            stand.await_that(is_shown, f"`monitor` never showed the range with the switch {'on' if is_on else 'off'}")
        stand.end("TERM")
    require(not stand.edges(), f"`monitor` moved a line: {stand.edges()[:1]}")
    return "it shows the altimeter's range and the switch both ways, and moves no line"


def late_adapter(stand: Stand) -> str:
    """A port that the bench file names must be there at the start, so a stand-in opens this one under the unit's device list."""
    guest = stand.guest
    stand.use_bench("without-rig")
    guest.run("sudo modprobe -r ftdi_sio usbserial")
    start(stand)
    in_the_service = ("sudo sh -c 'echo $$ >/sys/fs/cgroup/system.slice/lunafsw.service/cgroup.procs && "
                      "exec dd if={} iflag=nonblock count=0'")
    with altimeter(guest):
        guest.run(in_the_service.format("/dev/ttyUSB0"))
    require_words(guest.run(in_the_service.format("/dev/vda"), status=1), "Operation not permitted")
    stop(stand, restarts=0)
    return "the service may open a USB serial adapter that is plugged in after its start, and may not open the disk"


def replug(stand: Stand) -> str:
    stand.use_bench("with-altimeter")
    with altimeter(stand.guest):
        start(stand)
    stand.await_that(lambda: "port-lost altimeter" in journal(stand), "the service did not say that the port was lost")
    with altimeter(stand.guest):
        stand.await_that(lambda: "port-reopened altimeter" in journal(stand), "the service did not open the port again")
        stop(stand, restarts=0)
    return "the service says that its altimeter's adapter was pulled, and opens it again when it is put back"
