"""Pass or fail, with the reason."""

import time
from collections.abc import Callable

# Only ends a hang: no check passes or fails on speed.
PATIENCE_S = 300.0


class Failure(Exception):
    """The thing under test did not do what it must."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Failure(otherwise)


def await_that(holds: Callable[[], object], otherwise: str, patience_s: float = 60.0) -> None:
    deadline = time.monotonic() + patience_s
    while not holds():
        require(time.monotonic() < deadline, otherwise)
        time.sleep(0.01)


def judge(name: str, check: Callable[[], str]) -> bool:
    """Runs a check, which returns what it saw, and prints the verdict."""
    try:
        print(f"PASS {name}: {check()}", flush=True)
        return True
    except Failure as failure:
        print(f"FAIL {name}: {failure}", flush=True)
        return False
