#!/usr/bin/env python3
"""Power-on: lunafsw comes up, reports ready, feeds its watchdog, opens nothing, and stops when asked."""

import signal

from procedure import Procedure, main
from verdict import require

WATCH_S = 5


def power_on(procedure: Procedure) -> str:
    with procedure.session("run", as_service=True) as session:
        session.await_that(lambda: session.tap.time_us >= WATCH_S * 1e6, f"it did not run for {WATCH_S} s")
        session.await_that(lambda: session.notices.count("READY=1"), "it never reported ready")
        session.await_that(lambda: session.notices.count("WATCHDOG=1"), "it never fed the watchdog")
        session.lunafsw.send(signal.SIGTERM)
        session.lunafsw.finish()
    require(not session.tap.edges, f"valves moved with nothing armed: {session.tap.edges[:3]}")
    return f"ready, watchdog fed, and no valve opened in {session.tap.time_us / 1e6:.1f} s of the rig's time"


if __name__ == "__main__":
    main("power-on", __doc__, power_on, fires=False)
