"""The shipped unit under systemd, and the two watchdogs."""

from benches import HEARTBEAT_LINE, LINE_OF
from package_checks import manual_steps
from stand import Stand, require_words
from verdict import require

MAIN_PID = "$(sudo systemctl show lunafsw -p MainPID --value)"
SOFTDOG_S = 3


def journal(stand: Stand) -> str:
    """Since the service was last started by start()."""
    return stand.guest.run("sudo journalctl --sync; sudo journalctl -qo cat -u lunafsw --after-cursor \"$cursor\"")


def start(stand: Stand, command: str = "sudo systemctl start lunafsw") -> None:
    stand.guest.run("sudo systemctl reset-failed; cursor=$(sudo journalctl -qn0 --show-cursor | cut -d' ' -f3)")
    stand.guest.run(command)


def stop(stand: Stand, restarts: int) -> str:
    """Gives the journal."""
    state = stand.guest.run("sudo systemctl show lunafsw -p NRestarts; sudo systemctl stop lunafsw; sudo systemctl show lunafsw -p Result")
    require_words(state, f"NRestarts={restarts}", "Result=success")
    stand.require_all_low("after the service was stopped")
    return journal(stand)


def service(stand: Stand) -> str:
    stand.use_bench("without-rig")
    # As a run by hand leaves it when it is killed.
    stand.guest.run("rm -f /var/log/lunafsw/last-run.txt; echo 'of a test' >/var/log/lunafsw/last-run.txt")
    start(stand, manual_steps("## The service")[0])
    stand.await_beats(3)
    require_words(stand.guest.run(f"ps -o user= -p {MAIN_PID}"), "lunafsw")
    require_words(stand.guest.run("cat /var/log/lunafsw/last-run.txt"), "it was killed")
    require_words(stand.guest.run("lunafsw valve-test --arm", status=1), "is in use by 'lunafsw'")
    require_words(stop(stand, restarts=0), "Ready, and safe", "locked memory: granted", "SCHED_FIFO: granted", "pinned core: granted")
    stand.require_no_valve_moved("under the service")
    return "it runs as its own user with SCHED_FIFO and locked memory, outlasts its watchdog's time, and opens nothing"


def dies_in_flight(signal: str, result: str, stand: Stand) -> str:
    def is_launched() -> bool:
        stand.send("arm")
        stand.send("launch")
        return LINE_OF["isolation"] in stand.guest.high_lines()

    stand.use_bench("with-rig")
    with stand.rig():
        start(stand)
        stand.await_that(is_launched, "the service did not launch when told to over the link")
        stand.guest.run(f"sudo kill -{signal} {MAIN_PID}")
        stand.await_that(lambda: stand.guest.high_lines() <= {HEARTBEAT_LINE}, f"the valves stayed open after SIG{signal}")
    stand.forget_edges()
    with stand.rig():
        stand.await_beats(3)
        words = stop(stand, restarts=1)
    stand.require_no_valve_moved("after the restart")
    require_words(words.partition("Scheduled restart")[0], f"safe: {len(LINE_OF)} valve lines closed")
    require_words(words, f"Restarted, and safe. The last run ended because systemd saw '{result}'")
    return f"after SIG{signal} in flight, ExecStopPost closed the valves, and the service came back unarmed with '{result}' as the reason"


def kernel_watchdog(stand: Stand) -> str:
    guest = stand.guest
    table = r'[watchdog]\ndevice = "/dev/watchdog"\n'
    stand.use_bench("first-light", table)
    require_words(guest.run(f"sudo modprobe softdog soft_margin={SOFTDOG_S} && udevadm settle && lunafsw check"), "/dev/watchdog")
    stand.use_bench("without-rig", table)
    start(stand, "sudo systemctl enable --now lunafsw")
    stand.await_beats(SOFTDOG_S + 1)
    require(guest.run("cat /sys/class/watchdog/watchdog0/state") == "active", "the service did not start the kernel's watchdog")
    stop(stand, restarts=0)
    require(guest.run("cat /sys/class/watchdog/watchdog0/state") == "inactive", "a clean stop left the kernel's watchdog running")

    guest.run("echo softdog | sudo tee /etc/modules-load.d/softdog.conf; sync")
    stand.start("run")
    stand.await_beats(0.5)
    guest.run("kill -STOP $job")
    guest.await_login()
    stand.await_beats(0.5)
    words = guest.run("sudo systemctl stop lunafsw; sudo journalctl --sync; sudo journalctl -qo cat -u lunafsw --boot")
    require_words(words, "Restarted, and safe. The last run ended because it was killed, or the board reset")
    stand.require_no_valve_moved("across the reset")
    return "the service feeds softdog and a clean stop ends it; a frozen run resets the board, and the service then starts safe"
