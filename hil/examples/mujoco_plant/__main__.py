"""A plant for lunafsw on MuJoCo, with the flaws of a real build. See docs/mujoco.md."""

import argparse
import json
import os
import socket
import sys
from pathlib import Path

# The matrices are 3 by 3, and idle threads would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("MUJOCO_GL", "disable")

try:
    import campaigns
    import files
    import flaws
    import link
    import onboard
    from dispersions import disperse
    from flight import Flight
except ModuleNotFoundError as missing:
    print(f"error: {missing}. This plant needs Python 3.11 and MuJoCo: docs/mujoco.md says how to install them.", file=sys.stderr)
    sys.exit(2)


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be 1 or more")
    return int(text)


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(prog="mujoco_plant", description=__doc__)
    commands = root.add_subparsers(dest="command", required=True)

    def command(name: str, does: str, default_flaws: str, default_runs: int | None = None) -> argparse.ArgumentParser:
        new = commands.add_parser(name, help=does, description=does, epilog=f"The flaws are {', '.join(flaws.FLAWS)}.")
        new.add_argument("mission", type=Path)
        new.add_argument("--flaws", default=default_flaws, help="none, all, or a list such as all,sinking-legs,dust=2")
        new.add_argument("--seed", type=int, default=1, help="fixes every draw; a campaign counts up from it")
        new.add_argument("--disperse", action="store_true", help="also draws from the vehicle's [dispersions]")
        if name != "serve":
            new.add_argument("--lunafsw", default="lunafsw", metavar="PROGRAM", help="left out, the one on the PATH")
        if default_runs:
            new.add_argument("--runs", type=count, default=default_runs, help=f"seeds for each case (default {default_runs})")
            new.add_argument("--jobs", type=count, default=1, help="flights at once")
            new.add_argument("--results", type=Path, metavar="FILE", help="keeps each result, and flies none of them again")
        return new

    command("serve", "Waits for a lunafsw that you start, and serves one flight", "none").add_argument("--port", type=int, default=10050)
    command("fly", "Starts lunafsw, and serves it one flight", "none").add_argument("--out", type=Path, help="keeps lunafsw's log there")
    command("sorties", "Flies many seeds, which must all land", "all", default_runs=20)
    command("doubled", "Flies each flaw alone at twice its size, and none may crash", "all", default_runs=1)
    command("ladder", "Finds the size at which each flaw alone first ends a flight early", "all", default_runs=1)
    return root


def fly_once(options: argparse.Namespace) -> bool:
    world = files.read(options.mission)
    if options.disperse:
        disperse(world, options.seed)
    flaws.build_in(world, flaws.choose(options.flaws), options.seed)
    flight = Flight(world, options.seed, has_operator=options.command == "serve")
    if options.command == "fly":
        onboard.fly(options.lunafsw, options.mission, flight, options.out)
    else:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as udp:
            try:
                udp.bind(("127.0.0.1", options.port))
            except (OSError, OverflowError) as error:
                raise files.BadInput(f"port {options.port} cannot be used: {error}") from error
            link.serve(udp, flight)
    result = flight.finish()
    flown = {"mission": str(options.mission), "flaws": options.flaws, "seed": options.seed, "dispersed": options.disperse}
    print(json.dumps(flown | result, indent=2))
    return bool(result["outcome"] == "landed")


def fly_campaign(options: argparse.Namespace) -> bool:
    runner = campaigns.Runner(options.mission, options.lunafsw, options.disperse, options.jobs, options.results)
    seeds = range(options.seed, options.seed + options.runs)
    if options.command == "sorties":
        return campaigns.sorties(runner, options.flaws, seeds)
    names = list(flaws.FLAWS) if options.flaws == "all" else options.flaws.split(",")
    if unknown := [name for name in names if name not in flaws.FLAWS]:
        raise files.BadInput(f"{options.command} takes all, or names with no scale, not `{unknown[0]}`: {', '.join(flaws.FLAWS)}")
    return (campaigns.doubled if options.command == "doubled" else campaigns.ladder)(runner, names, seeds)


def main() -> int:
    options = parser().parse_args()
    try:
        return 0 if (fly_once if options.command in ("serve", "fly") else fly_campaign)(options) else 1
    except files.BadInput as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
