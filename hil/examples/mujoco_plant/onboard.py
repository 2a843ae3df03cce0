"""Starts lunafsw on a bench of its own, so that any number can fly at once."""

import json
import socket
import subprocess
import tempfile
from pathlib import Path

import link
from files import BadInput

EXIT_PATIENCE_S = 60


def fly(program: str, mission: Path, plant: link.Plant, out: Path | None) -> None:
    """Serves the plant to lunafsw on a free port. Without `out`, the flight's log is thrown away."""
    with tempfile.TemporaryDirectory(prefix="lunafsw-") as scratch, socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as udp:
        udp.bind(("127.0.0.1", 0))
        bench, console = Path(scratch, "bench.toml"), Path(scratch, "console.txt")
        bench.write_text(_bench(mission, plant.valve_names, udp.getsockname()[1]), encoding="utf-8")
        command = [program, "run", "--bench", str(bench), "--arm", "--launch", "--out", str(out or Path(scratch, "out"))]
        with console.open("wb") as output:
            try:
                process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
            except OSError as error:
                raise BadInput(f"{program} cannot be started ({error.strerror}); give its path with --lunafsw") from error
        try:
            has_connected = link.serve(udp, plant, is_expected=lambda: process.poll() is None)
            process.wait(EXIT_PATIENCE_S)
        finally:
            process.kill()
            process.wait()
        if not has_connected or process.returncode not in (0, 1):
            raise BadInput(f"{program} exited with {process.returncode}:\n{console.read_text(errors='replace').strip()[-2000:]}")


def _bench(mission: Path, valve_names: list[str], port: int) -> str:
    lines = [f"mission = {_quoted(str(mission.resolve()))}", f"rig.address = '127.0.0.1:{port}'", "link.enabled = false"]
    lines += [f"{sensor}.source = 'rig'" for sensor in ("imu", "altimeter", "tank_gauge", "power_monitor")]
    lines += [f"valves.{_quoted(name)}.rig = true" for name in valve_names]
    return "\n".join(lines) + "\n"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
