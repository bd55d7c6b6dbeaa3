"""One run of a notebook, which outlives the processes that its code brings down."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self, TypeVar

from seqlab.afresh import limits
from seqlab.afresh.channel import Kind, Message
from seqlab.afresh.process import Crashed, Process, Stopped, TooSlow
from seqlab.errors import SeqlabError

RESTART_SECONDS = 0.25  # charged for each new process, so that crashing is not free
T = TypeVar("T")


class NotebookTooSlow(SeqlabError):
    """The notebook as a whole has used all its time."""


@dataclass(frozen=True)
class Stop:
    """Why a cell did not run to its end."""

    statement: int  # the first that did not finish
    reason: str  # completes "The cell ..."
    error: str = ""  # the exception's class, if it raised one
    line: int = 0
    slow: bool = False


@dataclass
class _Step:
    name: str
    source: str
    seconds: float
    statements: float = math.inf  # how many are safe to run
    reached: int = 0


class Session:
    """After a crash it starts a new process, and runs each cell again as far as it was safe."""

    def __init__(self, launch: Callable[[], Process]) -> None:
        self._launch = launch
        self._process: Process | None = None
        self._steps: list[_Step] = []
        self._seconds = 0.0  # used by processes that have ended
        self._size = 0  # of the process, when its cells had run
        self.last_value = math.nan  # of the last cell's final expression, if that was a number

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.renew()

    def renew(self) -> None:
        """End the process. The next request gets a new one, with the cells run again."""
        if process := self._process:
            self._process, self._size = None, 0
            process.close()
            self._seconds += process.seconds + RESTART_SECONDS

    def forget(self) -> None:
        """Begin again with no cells run. The time used so far still counts."""
        self.renew()
        self._steps.clear()

    def run_cell(self, name: str, source: str, seconds: float) -> Stop | None:
        step = _Step(name, source, seconds)
        try:
            stop = self._twice(lambda process: self._run(process, step))
        except Stopped as stopped:
            step.statements = step.reached
            stop = Stop(step.reached, str(stopped), slow=isinstance(stopped, TooSlow))
        self._steps.append(step)
        return stop

    def ask(
        self, request: Message, seconds: float, answer: Callable[[Message], Message] | None = None
    ) -> Message:
        """The reply to a request, with `answer` serving calls back. Raises `Stopped`.

        Each report of progress earns `seconds` more, up to the limit for a cell.
        """

        def converse(process: Process) -> Message:
            self._size = self._size or process.size()
            process.request(request, seconds)
            deadline = process.seconds + limits.CELL_SECONDS
            while (reply := process.receive()).kind != Kind.DONE:
                if reply.kind == Kind.CALL and answer:
                    process.send(answer(reply))
                elif reply.kind != Kind.REACHED:
                    raise _unexpected(reply)
                elif process.seconds > deadline:
                    raise TooSlow(limits.CELL_SECONDS)
                else:
                    process.allow(seconds)
            process.enforce_disk_limit()
            if process.size() > self._size + limits.MEMORY_BYTES / 4:
                self.renew()  # or the next answer might be blamed for what this one hoards
            return reply

        return self._twice(converse)

    def _twice(self, work: Callable[[Process], T]) -> T:
        """A first crash is forgiven: the system, or an earlier answer, may have caused it."""
        try:
            try:
                return work(self._live_process())
            except Crashed:
                self.renew()
                return work(self._live_process())
        except Stopped:
            self.renew()
            raise

    def _live_process(self) -> Process:
        while True:
            used = self._seconds + (self._process.seconds if self._process else 0.0)
            if used > limits.NOTEBOOK_SECONDS:
                raise NotebookTooSlow(
                    f"The notebook ran for over {limits.NOTEBOOK_SECONDS:g} s in all."
                )
            if self._process:
                return self._process
            self._process = self._launch()
            self._replay(self._process)

    def _replay(self, process: Process) -> None:
        for step in self._steps:
            try:
                if step.statements:
                    # With time to spare, in case it only just finished the first time.
                    self._run(process, step, patience=2)
            except Stopped:
                step.statements = min(step.reached, step.statements - 1)
                self.renew()
                return

    def _run(self, process: Process, step: _Step, patience: float = 1) -> Stop | None:
        step.reached = self._size = 0
        cell = Message(Kind.CELL, step.name, step.statements, step.source.encode())
        process.request(cell, patience * step.seconds)
        while (reply := process.receive()).kind == Kind.REACHED:
            step.reached += 1
        process.enforce_disk_limit()
        if reply.kind == Kind.RAISED:
            line = int(reply.number) if 0 < reply.number <= len(step.source) else 0
            error, where = reply.text[:300], f" at line {line}" if line else ""
            return Stop(step.reached, f"stopped{where} with {error}", error.partition(":")[0], line)
        if reply.kind != Kind.DONE:
            raise _unexpected(reply)
        self.last_value = reply.number
        return None


def _unexpected(reply: Message) -> Stopped:
    memory = reply.kind == Kind.OUT_OF_MEMORY
    return Stopped("ran out of memory" if memory else "gave a garbled reply")
