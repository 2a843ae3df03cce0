"""An ARM64 Debian under QEMU: a user's shell inside it, and its GPIO lines and USB port from outside."""

import json
import queue
import re
import socket
import subprocess
import threading
from pathlib import Path
from typing import NamedTuple

from verdict import PATIENCE_S, Failure, require

# The guest's name for the host's loopback, and its own address.
HOST, GUEST = "10.0.2.2", "10.0.2.15"
COMMAND_PORT = 10025
ADAPTER = "/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_A1-if00-port0"
# The second line is for speed. With norandmaps, QEMU translates a library once and not for each process.
KERNEL_OPTIONS = ("console=ttyAMA0 quiet loglevel=0 systemd.show_status=0 net.ifnames=0 "
                  "norandmaps nokaslr mitigations=off init_on_alloc=0 cryptomgr.notests")
TRACE_ROW = re.compile(r"pl061_set_output (\S+) setting output (\d) to (\d)\n")


class Edge(NamedTuple):
    line: int
    high: bool


class Channel:
    """A socket on which QEMU answers each line with a line."""

    def __init__(self) -> None:
        self._ours, self.qemus = socket.socketpair()
        self._ours.settimeout(PATIENCE_S)
        self._rows = self._ours.makefile()

    def ask(self, request: str) -> None:
        self._ours.sendall(f"{request}\n".encode())
        # The monitor also greets, and tells of events.
        while (row := self._rows.readline()).startswith(('{"QMP"', '{"timestamp"')):
            pass
        require(row.startswith(("OK", '{"return"')), f"QEMU answered {request} with {row}")


class Guest:
    def __init__(self, image: Path, files: Path, command_port: int) -> None:
        """`files` is a disk image, which the guest sees as /dev/vdb. Nothing that the guest writes reaches the image."""
        trace = files.with_name("trace")
        trace.touch()
        self._trace, self._unread = trace.open(), ""
        self._edges: list[Edge] = []
        self._high: set[int] = set()
        self._gpio = ""
        self._console: queue.Queue[str | None] = queue.Queue()
        self._monitor, self._pins = Channel(), Channel()
        self.serial_wire, adapter_end = socket.socketpair()
        monitor, pins, adapter = self._monitor.qemus.fileno(), self._pins.qemus.fileno(), adapter_end.fileno()
        self._qemu = subprocess.Popen(
            # While it works, the guest's clock counts instructions, so a busy host cannot make it miss a deadline.
            ["qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a72", "-m", "1024", "-accel", "tcg", "-icount", "shift=0",
             "-display", "none", "-serial", "stdio",
             "-chardev", f"socket,id=monitor,fd={monitor}", "-mon", "monitor,mode=control",
             "-chardev", f"socket,id=pins,fd={pins}", "-object", "qtest,id=qtest,chardev=pins,log=none",
             "-netdev", f"user,id=host,ipv6=off,hostfwd=udp:127.0.0.1:{command_port}-{GUEST}:{COMMAND_PORT}",
             "-device", "virtio-net-device,netdev=host", "-device", "qemu-xhci", "-chardev", f"socket,id=wire,fd={adapter}",
             # The guest numbers these disks from the last to the first.
             "-drive", f"if=none,id=files,file={files},format=raw,readonly=on", "-device", "virtio-blk-device,drive=files",
             "-drive", "if=none,id=root,file=root.img,format=raw,snapshot=on", "-device", "virtio-blk-device,drive=root",
             "-kernel", "vmlinuz", "-initrd", "initrd", "-append", KERNEL_OPTIONS,
             "-trace", "pl061_set_output", "-D", trace],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
            cwd=image, pass_fds=(monitor, pins, adapter))
        for end in (self._monitor.qemus, self._pins.qemus, adapter_end):
            end.close()
        threading.Thread(target=self._listen, daemon=True).start()

    def close(self) -> None:
        self._qemu.kill()
        self._qemu.wait()

    def await_boot(self) -> None:
        self.await_login()
        self._manage("qmp_capabilities")

    def await_login(self) -> None:
        self._answer("logging in", "@login")

    def log_in_again(self) -> None:
        self._type("exit")
        self.await_login()

    def run(self, command: str, status: int | None = 0) -> str:
        """Runs one line in the user's shell and gives its output. A status of None accepts any."""
        self._type(command)
        mark, output = self._answer(command, "@done ")
        actual = int(mark.split()[1])
        require(status in (None, actual), f"`{command}` exited with {actual}, not {status}:\n{output}")
        return output

    def plug_adapter(self) -> None:
        """An FTDI USB serial adapter, with `serial_wire` as its far end."""
        self._manage("device_add", driver="usb-serial", id="adapter", chardev="wire", port="1", serial="A1")
        self.run(f"udevadm wait --timeout 120 {ADAPTER}")

    def pull_adapter(self) -> None:
        self._manage("device_del", id="adapter")
        self.run(f"udevadm wait --timeout 120 --removed {ADAPTER}")

    def drive(self, line: int, high: bool) -> None:
        """Puts a level on a line that the guest has as an input."""
        self.edges()
        self._pins.ask(f"set_irq_in {self._gpio} unnamed-gpio-in {line} {high:d}")

    def edges(self) -> list[Edge]:
        """Every change of an output's level since power-on, when all lines are low."""
        rows, newline, self._unread = (self._unread + self._trace.read()).rpartition("\n")
        for self._gpio, line, level in TRACE_ROW.findall(rows + newline):
            edge = Edge(int(line), level == "1")
            # At a reset QEMU reports each line as low, whether or not that is a change.
            if edge.high != (edge.line in self._high):
                self._high ^= {edge.line}
                self._edges.append(edge)
        return self._edges

    def high_lines(self) -> set[int]:
        self.edges()
        return set(self._high)

    def _type(self, command: str) -> None:
        assert self._qemu.stdin
        print(command, file=self._qemu.stdin, flush=True)

    def _manage(self, command: str, **arguments: str) -> None:
        self._monitor.ask(json.dumps({"execute": command, "arguments": arguments}))

    def _listen(self) -> None:
        assert self._qemu.stdout
        for row in self._qemu.stdout:
            self._console.put(row)
        self._console.put(None)

    def _answer(self, doing: str, mark: str) -> tuple[str, str]:
        output = ""
        try:
            while (row := self._console.get(timeout=PATIENCE_S)) is not None:
                if row.startswith(mark):
                    return row, output.strip()
                require(not row.startswith("@login"), f"the guest was reset during `{doing}`:\n{output}")
                output += row
        except queue.Empty:
            raise Failure(f"the guest gave no answer to `{doing}`:\n{output}") from None
        self._console.put(None)
        raise Failure(f"the guest died during `{doing}`:\n{output}")
