"""The judge's handle on answers that live in another process."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from seqlab.afresh.channel import Kind, Message, for_worker
from seqlab.afresh.process import Stopped, TooSlow
from seqlab.afresh.session import Session
from seqlab.checks import wire
from seqlab.checks.observation import Run
from seqlab_autograder.running.stand_ins import answer_call

_MOST_REMEMBERED = 256
_encoded: dict[int, tuple[Sequence[tuple], bytes]] = {}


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
            reply = self._session.ask(request, 2 * seconds + 1, partial(answer_call, stand_ins))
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
    entry = _encoded.pop(id(calls), None) or (calls, for_worker(list(calls)))
    _encoded[id(calls)] = entry
    for stale in list(_encoded)[:-_MOST_REMEMBERED]:
        _encoded.pop(stale, None)
    return entry[1]
