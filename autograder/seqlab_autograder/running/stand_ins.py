"""Answering a student's process when it calls a correct function that stands in for its own."""

import builtins
import pickle
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from hashlib import blake2b

import psutil

from seqlab.afresh import limits
from seqlab.afresh.channel import Kind, Message
from seqlab.checks import wire

_MOST_BYTES = 32 * limits.MEGABYTE
_BYTES_AN_ENTRY = 300


class _Replies(dict[tuple[str, bytes], Message]):
    """The reference's values by name and arguments. Most answers ask for the same ones."""

    size = 0

    def keep(self, key: tuple[str, bytes], reply: Message) -> None:
        if self.size > _MOST_BYTES:
            self.clear()
            self.size = 0
        self[key] = reply
        self.size += len(reply.payload) + _BYTES_AN_ENTRY


_replies = _Replies()
_changing_limit = threading.Lock()


def answer_call(stand_ins: Mapping[str, Callable], call: Message) -> Message:
    try:
        function = stand_ins[call.text]
        key = call.text, blake2b(call.payload).digest()
        if not (reply := _replies.get(key)):
            with _bounded_memory():
                arguments, keywords = wire.loads(call.payload)
                # Pickled as it is: a NumPy number can be indexed, and a plain float cannot.
                value = pickle.dumps(function(*arguments, **keywords), protocol=4)
                reply = Message(Kind.DONE, payload=value)
            _replies.keep(key, reply)
    except Exception as error:
        kind = next(k.__name__ for k in type(error).__mro__ if hasattr(builtins, k.__name__))
        return Message(Kind.RAISED, kind, payload=str(error)[:300].encode(errors="replace"))
    return reply


@contextmanager
def _bounded_memory() -> Iterator[None]:
    """The student chooses a stand-in's arguments, and must not fill the grader's memory by them."""
    if sys.platform != "linux":
        yield
        return
    import resource

    with _changing_limit:
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        most = psutil.Process().memory_info().vms + limits.STAND_IN_BYTES
        resource.setrlimit(resource.RLIMIT_AS, (most if soft < 0 else min(most, soft), hard))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_AS, (soft, hard))
