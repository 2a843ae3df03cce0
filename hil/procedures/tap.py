"""A relay between lunafsw and a rig that notes what passes, so a procedure can watch any rig. See docs/rig.md."""

import contextlib
import selectors
import socket
import struct
import threading

HELLO, FRAME, END, BYE = 1, 4, 9, 10
VERSION = 1
HEADER = struct.Struct("<4sHBBII")
FRAME_START = struct.Struct("<qI")


class Tap:
    def __init__(self, rig: tuple[str, int]) -> None:
        self.valves: list[str] = []
        self.edges: list[tuple[str, bool]] = []
        self.time_us = 0
        self.said_bye = False
        self.verdict: tuple[bool, str] | None = None
        self._rig, self._levels, self._is_cut = rig, 0, False
        self._near = socket.socket(type=socket.SOCK_DGRAM)
        self._near.bind(("127.0.0.1", 0))
        self._near.setblocking(False)
        self.address = f"127.0.0.1:{self._near.getsockname()[1]}"
        self._thread = threading.Thread(target=self._relay, daemon=True)
        self._thread.start()

    @property
    def open_valves(self) -> list[str]:
        return [name for bit, name in enumerate(self.valves) if self._levels >> bit & 1]

    def close(self) -> None:
        """Passes on what is waiting, and then nothing more."""
        self._is_cut = True
        self._thread.join()

    def _relay(self) -> None:
        far: dict[object, socket.socket] = {}
        with selectors.DefaultSelector() as selector, contextlib.ExitStack() as sockets:
            selector.register(sockets.enter_context(self._near), selectors.EVENT_READ)
            is_last_pass = False
            while not is_last_pass:
                is_last_pass = self._is_cut
                for key, _ in selector.select(0.05):
                    # A rig that has not started yet, or has gone, refuses datagrams.
                    with contextlib.suppress(OSError):
                        if key.fileobj is not self._near:
                            self._near.sendto(self._note(far[key.data].recv(65536)), key.data)
                            continue
                        datagram, sender = self._near.recvfrom(65536)
                        if sender not in far:
                            family = socket.AF_INET6 if ":" in self._rig[0] else socket.AF_INET
                            far[sender] = sockets.enter_context(socket.socket(family, socket.SOCK_DGRAM))
                            far[sender].connect(self._rig)
                            # A refusal makes it readable, and a send may take that error before the read comes.
                            far[sender].setblocking(False)
                            selector.register(far[sender], selectors.EVENT_READ, sender)
                        far[sender].send(self._note(datagram))

    def _note(self, datagram: bytes) -> bytes:
        with contextlib.suppress(struct.error, IndexError):
            magic, version, kind, *_ = HEADER.unpack_from(datagram)
            body = datagram[HEADER.size:]
            if (magic, version) != (b"LRIG", VERSION):
                pass
            elif kind == HELLO:
                self.valves = _text(_text(body)[1])[0].split("\n")
            elif kind == FRAME:
                self._note_frame(*FRAME_START.unpack_from(body))
            elif kind == END:
                self.verdict = (body[0] == 1, _text(body[1:])[0])
            elif kind == BYE:
                self.said_bye = True
        return datagram

    def _note_frame(self, time_us: int, levels: int) -> None:
        changed = levels ^ self._levels
        if changed:
            self.edges += [(name, bool(levels >> bit & 1)) for bit, name in enumerate(self.valves) if changed >> bit & 1]
        self.time_us, self._levels = time_us, levels


def _text(body: bytes) -> tuple[str, bytes]:
    end = 2 + struct.unpack_from("<H", body)[0]
    return body[2:end].decode(errors="replace"), body[end:]
