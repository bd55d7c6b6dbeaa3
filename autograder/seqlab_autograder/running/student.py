"""The judge's handle on answers that live in another process."""

import builtins
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import psutil

from seqlab.afresh import limits
from seqlab.afresh.channel import Kind, Message
from seqlab.afresh.process import Stopped, TooSlow
from seqlab.afresh.session import Session
from seqlab.checks import wire
from seqlab.checks.observation import Run

_MOST_REMEMBERED = 256
_encoded: dict[int, tuple[Sequence[tuple], bytes]] = {}
_changing_limit = threading.Lock()


class RemoteStudent:
    def __init__(self, session: Session) -> None:
        self._session = session

    def run(
        self, name: str, calls: Sequence[tuple], seconds: float, stand_ins: Mapping[str, Callable]
    ) -> Run:
        run = self._observe(name, calls, seconds, stand_ins)
        if run.stop in ("crashed", "slow"):
            # The fault may lie in another answer that it calls, so the judge must still hear which.
            return replace(run, reads=self._observe(name, (), seconds, stand_ins).reads)
        return run

    def _observe(
        self, name: str, calls: Sequence[tuple], seconds: float, stand_ins: Mapping[str, Callable]
    ) -> Run:
        request = Message(Kind.OBSERVE, " ".join([name, *stand_ins]), seconds, _encode(calls))
        try:
            # The process stops a slow call itself; this limit is for one that will not be stopped.
            reply = self._session.ask(request, 2 * seconds + 1, partial(_stand_in, stand_ins))
            run = Run.from_plain(wire.loads(reply.payload))
        except Stopped as stopped:
            return Run.stopped(
                "slow" if isinstance(stopped, TooSlow) else "crashed", f"It {stopped}."
            )
        except wire.NotPlain:
            self._session.renew()
            return Run.stopped("crashed", "It gave a garbled reply.")
        if any(o.kind == "slow" or "MemoryError" in o.detail for o in run.outcomes):
            self._session.renew()  # it was stopped midway, in a state that others must not inherit
        return run


def _encode(calls: Sequence[tuple]) -> bytes:
    """Every student gets the same lists of cases, so the most recently used stay encoded."""
    entry = _encoded.pop(id(calls), None) or (calls, wire.dumps(list(calls)))
    _encoded[id(calls)] = entry
    for stale in list(_encoded)[:-_MOST_REMEMBERED]:
        _encoded.pop(stale, None)
    return entry[1]


def _stand_in(stand_ins: Mapping[str, Callable], call: Message) -> Message:
    try:
        with _bounded_memory():
            arguments, keywords = wire.loads(call.payload)
            value = stand_ins[call.text](*arguments, **keywords)
            return Message(Kind.DONE, payload=wire.dumps(value))
    except Exception as error:
        kind = next(k.__name__ for k in type(error).__mro__ if hasattr(builtins, k.__name__))
        return Message(Kind.RAISED, kind, payload=str(error)[:300].encode(errors="replace"))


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
