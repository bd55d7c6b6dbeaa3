"""Messages over a socket. Their shape is fixed, so a hostile peer has nothing to nest."""

import pickle
import struct
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from seqlab.checks import wire

_HEADER = struct.Struct("!BdII")


class Kind(IntEnum):
    # To the notebook's process:
    CELL = 1  # text: a file name; number: how many statements to run; payload: the source
    OBSERVE = 2  # text: a function, then its stand-ins; number: seconds a call; payload: calls
    CHECK = 3  # text: a stage and an exercise, for the visible check
    # From it:
    REACHED = 4  # the next statement, or a later call, is about to run
    RAISED = 5  # text: the error; number: its line
    OUT_OF_MEMORY = 6
    CALL = 7  # text: a stand-in; payload: its arguments
    # Either way, in reply:
    DONE = 8


@dataclass(frozen=True)
class Message:
    kind: Kind
    text: str = ""
    number: float = 0.0
    payload: bytes = b""

    def encode(self) -> bytes:
        text = self.text.encode(errors="replace")
        return (
            _HEADER.pack(self.kind, self.number, len(text), len(self.payload)) + text + self.payload
        )


def for_worker(value: Any) -> bytes:
    """Plain data for the notebook's process, as a pickle, which it reads three times as fast.

    Only in that direction: what comes back is read by `wire`, and never unpickled.
    """
    return pickle.dumps(wire.loads(wire.dumps(value)), protocol=4)


def take_message(received: bytearray, most: float) -> Message | None:
    """Remove the first message, if it is all there. Raises ValueError on nonsense or excess."""
    if len(received) < _HEADER.size:
        return None
    code, number, text_size, payload_size = _HEADER.unpack_from(received)
    kind = Kind(code)
    middle = _HEADER.size + text_size
    end = middle + payload_size
    if end > most:
        raise ValueError("too long")
    if len(received) < end:
        return None
    text = received[_HEADER.size : middle].decode(errors="replace")
    message = Message(kind, text, number, bytes(memoryview(received)[middle:end]))
    del received[:end]
    return message
