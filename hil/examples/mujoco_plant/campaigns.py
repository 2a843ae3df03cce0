"""Many flights, each in a process of its own. A campaign prints a Markdown table, and says whether it passed."""

import json
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from files import BadInput
from flaws import FLAWS

Result = dict[str, Any]
Item = TypeVar("Item")
Answer = TypeVar("Answer")

RUNGS = [0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 16]
DOUBLE = 2


class Runner:
    """Flies what its results file, of one JSON document a line, does not already hold."""

    def __init__(self, mission: Path, lunafsw: str, is_dispersed: bool, jobs: int, results: Path | None) -> None:
        self._command = [sys.executable, str(Path(__file__).parent), "fly", str(mission), "--lunafsw", lunafsw]
        self._command += ["--disperse"] if is_dispersed else []
        self._jobs, self._results, self._lock = jobs, results, threading.Lock()
        self._known: dict[tuple[str, int], Result] = {}
        if results:
            try:
                results.parent.mkdir(parents=True, exist_ok=True)
                results.touch()
                for result in map(json.loads, results.read_text(encoding="utf-8").splitlines()):
                    if (result["mission"], result["dispersed"]) == (str(mission), is_dispersed):
                        self._known[result["flaws"], result["seed"]] = result
            except (OSError, ValueError, KeyError, TypeError) as error:
                raise BadInput(f"{results} cannot be used as a results file: {error}") from error

    def fly(self, flaws: str, seed: int) -> Result:
        if (flaws, seed) not in self._known:
            flown = subprocess.run([*self._command, "--flaws", flaws, "--seed", str(seed)], capture_output=True, text=True, check=False)
            if not flown.stdout:
                raise BadInput(f"the flight with {flaws} and seed {seed} gave no result: {flown.stderr.strip()}")
            result = self._known[flaws, seed] = json.loads(flown.stdout)
            with self._lock:
                print(f"{flaws}, seed {seed}: {_ending(result)}", file=sys.stderr)
                if self._results:
                    with self._results.open("a", encoding="utf-8") as file:
                        print(json.dumps(result), file=file)
        return self._known[flaws, seed]

    def each(self, work: Callable[[Item], Answer], items: Iterable[Item]) -> list[Answer]:
        with ThreadPoolExecutor(self._jobs) as pool:
            return list(pool.map(work, items))


def sorties(runner: Runner, flaws: str, seeds: range) -> bool:
    """Passes if every flight lands."""
    results = runner.each(lambda seed: runner.fly(flaws, seed), seeds)
    _print_flights(results)
    landed = [result["outcome"] for result in results].count("landed")
    print(f"\n{landed} of {len(results)} landed.")
    return landed == len(results)


def doubled(runner: Runner, names: list[str], seeds: range) -> bool:
    """Each flaw alone, at twice its size. Passes if no flight crashes."""
    results = runner.each(lambda flight: runner.fly(*flight), [(f"{name}={DOUBLE}", seed) for name in names for seed in seeds])
    _print_flights(results)
    crashed = [result["outcome"] for result in results].count("crashed")
    print(f"\n{crashed} of {len(results)} crashed.")
    return not crashed


def ladder(runner: Runner, names: list[str], seeds: range) -> bool:
    """Finds the rung at which each flaw alone first ends a flight early. Passes unless that is a crash at twice its size or less."""
    climbs = runner.each(lambda name: _climb(runner, name, seeds), names)
    _print_table(
        ["Flaw", "Lands at", "First fails at", "How"],
        [
            [f"`{name}`", f"{landed:g}×" if landed else "", f"{failed:g}×" if failed else "", _ending(how) if how else ""]
            for name, (landed, failed, how) in zip(names, climbs)
        ],
    )
    return not any(how and how["outcome"] == "crashed" and failed <= DOUBLE for _, failed, how in climbs)


def _climb(runner: Runner, name: str, seeds: range) -> tuple[float, float, Result | None]:
    """Bisects, from twice the size, and so takes a larger flaw to be no easier. A scale of 0 means that there is none."""
    landed, failed, how = 0.0, 0.0, None
    untried = [rung for rung in RUNGS if rung <= FLAWS[name].largest_scale]
    while untried:
        rung = DOUBLE if DOUBLE in untried else untried[len(untried) // 2]
        flights = (runner.fly(f"{name}={rung:g}", seed) for seed in seeds)
        if failure := next((result for result in flights if result["outcome"] != "landed"), None):
            failed, how, untried = rung, failure, [lower for lower in untried if lower < rung]
        else:
            landed, untried = rung, [higher for higher in untried if higher > rung]
    return landed, failed, how


def _ending(result: Result) -> str:
    conditions = ", ".join(f"`{name}`" for name in result["conditions"])
    words = f"{result['outcome']} ({conditions})" if conditions else str(result["outcome"])
    return f"{words}. {result['reason']}" if result["outcome"] in ("crashed", "refused") else words


def _print_flights(results: list[Result]) -> None:
    def row(result: Result) -> list[str]:
        touchdown = result["touchdown"]
        figures = [f"{touchdown[key]:.2f}" if touchdown else "" for key in ("miss_m", "vertical_mps", "horizontal_mps")]
        return [f"`{result['flaws']}`", str(result["seed"]), _ending(result), f"{result['propellant_used_kg']:.3f}", *figures]

    _print_table(["Flaws", "Seed", "Outcome", "Propellant, kg", "Miss, m", "Down, m/s", "Sideways, m/s"], map(row, results))


def _print_table(headings: list[str], rows: Iterable[list[str]]) -> None:
    for row in [headings, ["---"] * len(headings), *rows]:
        print(f"| {' | '.join(row)} |")
