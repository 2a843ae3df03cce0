"""Rig protocol 1, for a lockstep plant in engineering units. It knows no physics: copy it as it is. See docs/rig.md."""

import math
import socket
import struct
import zlib
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

VERSION = 1
HELLO, WELCOME, REFUSAL, FRAME, SAMPLES, END, BYE = 1, 2, 3, 4, 6, 9, 10
LOCKSTEP, ENGINEERING_UNITS = 0, 1
STEP_US = 1000
PATIENCE_S, PATIENCE_AFTER_END_S = 60, 5

HEADER = struct.Struct("<4sHBBII")
CHECKSUM = struct.Struct("<I")
FRAME_BODY = struct.Struct("<qI6xBB298xB")
EVENT = struct.Struct("<qBid")
SAMPLES_BODY = struct.Struct("<q10d")

# Commands, modes and kinds of event.
ARM = 1
SAFE, FLYING = 0, 3
ARMING_CHECK_FAILED, MISSION_COMPLETE, CONDITION_RAISED, MISSION_ABORTED = 4, 9, 12, 15


class Event(NamedTuple):
    time_us: int
    kind: int
    subject: int
    value: float


class Frame(NamedTuple):
    valves: int
    command: int
    mode: int
    events: Sequence[Event]


class End(NamedTuple):
    has_landed: bool
    verdict: str


class Plant(Protocol):
    """What your own simulator must offer."""

    @property
    def valve_names(self) -> list[str]: ...

    def step(self, frame: Frame) -> tuple[float, ...] | End:
        """Holds the valves for 1 ms. Gives force (3), rate (3), range, tank pressure, bus voltage and bus current."""


def serve(udp: socket.socket, plant: Plant, is_expected: Callable[[], bool] = lambda: True) -> bool:
    """Serves one flight computer until it leaves, falls silent, or is no longer expected. False if none ever came."""
    our_session, last_sequence, last_reply = None, 0, b""
    patience_s = math.inf
    udp.settimeout(1)
    while request_and_sender := _receive(udp, is_expected, patience_s):
        request, sender = request_and_sender
        if len(request) < HEADER.size + CHECKSUM.size or CHECKSUM.pack(zlib.crc32(request[:-4])) != request[-4:]:
            continue
        magic, version, kind, lane, session, sequence = HEADER.unpack_from(request)
        body, is_ours = request[HEADER.size : -4], session == our_session
        if magic != b"LRIG" or (is_ours and sequence < last_sequence):
            continue
        if is_ours and sequence == last_sequence:
            udp.sendto(last_reply, sender)
            continue

        if is_ours and kind == FRAME and _is_whole_frame(body):
            kind, body = _answer_frame(plant, body)
            patience_s = PATIENCE_AFTER_END_S if kind == END else PATIENCE_S
        elif is_ours and kind == BYE:
            break
        elif kind == HELLO and version == VERSION and our_session is None and _valve_names(body) == plant.valve_names:
            our_session, patience_s = session, PATIENCE_S
            kind, body = WELCOME, bytes([LOCKSTEP, ENGINEERING_UNITS])
        elif kind == HELLO:
            kind, body = REFUSAL, _text(f"This plant takes one flight computer, of version {VERSION}, with {plant.valve_names}.")
        else:
            continue

        reply = HEADER.pack(b"LRIG", VERSION, kind, lane, session, sequence) + body
        reply += CHECKSUM.pack(zlib.crc32(reply))
        udp.sendto(reply, sender)
        if session == our_session:
            last_sequence, last_reply = sequence, reply
    return our_session is not None


def _receive(udp: socket.socket, is_expected: Callable[[], bool], patience_s: float) -> tuple[bytes, tuple[str, int]] | None:
    silent_s = 0
    while silent_s < patience_s:
        try:
            return udp.recvfrom(4096)
        except TimeoutError:
            silent_s += 1
            if not is_expected():
                break
    return None


def _is_whole_frame(body: bytes) -> bool:
    return len(body) >= FRAME_BODY.size and len(body) >= FRAME_BODY.size + body[FRAME_BODY.size - 1] * EVENT.size


def _answer_frame(plant: Plant, body: bytes) -> tuple[int, bytes]:
    time_us, valves, command, mode, count = FRAME_BODY.unpack_from(body)
    events = [Event(*EVENT.unpack_from(body, FRAME_BODY.size + i * EVENT.size)) for i in range(count)] if count else ()
    answer = plant.step(Frame(valves, command, mode, events))
    if isinstance(answer, End):
        return END, bytes([answer.has_landed]) + _text(answer.verdict)
    return SAMPLES, SAMPLES_BODY.pack(time_us + STEP_US, *answer)


def _text(words: str) -> bytes:
    return struct.pack("<H", len(words.encode())) + words.encode()


def _valve_names(hello: bytes) -> list[str]:
    start = 2 + int.from_bytes(hello[:2], "little")
    return hello[start + 2 : start + 2 + int.from_bytes(hello[start : start + 2], "little")].decode(errors="replace").split("\n")
