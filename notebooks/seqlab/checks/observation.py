"""Call an answer and record what it did. This runs in the student's process and judges nothing."""

import difflib
import inspect
import io
import linecache
import pickle
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from seqlab.checks import reading, wire
from seqlab.checks.watchdog import Arm, OutOfTime, watchdog

_RECURSION_LIMIT = 6000  # a recursive decoder is a right answer, also on a long sentence
_LONGEST_TEXT = 300
_DEEPEST_VALUE = 12
_ATOMS = frozenset({int, float, str, bool, type(None)})
_KINDS = ("returned", "raised", "slow", "strange")


class Outcome(NamedTuple):
    """One call. A "strange" one returned something that is not plain data."""

    kind: str
    value: Any = None
    detail: str = ""  # the error, or the strange value's type
    line: str = ""  # the answer's own line that raised the error
    printed: bool = False
    changed: int = -1  # the position of an argument that the call changed


@dataclass(frozen=True)
class Run:
    """The calls of one answer, up to the first that was too slow."""

    outcomes: Sequence[Outcome] = ()
    reads: Sequence[str] = ()  # the notebook's functions and variables that it reads
    variables: Sequence[str] = ()  # those of `reads` that hold data
    unread: Sequence[int] = ()  # the positions of arguments that it never looks at
    grown: Sequence[str] = ()  # containers outside the call that the calls changed
    stop: str = ""  # "crashed", "slow" or "missing", if there are no outcomes to show
    detail: str = ""

    @classmethod
    def stopped(cls, kind: str, detail: str = "") -> "Run":
        return cls(stop=kind, detail=detail)

    def to_plain(self) -> list[Any]:
        outcomes = [list(outcome) for outcome in self.outcomes]
        return [outcomes, *(getattr(self, field.name) for field in fields(self)[1:])]

    @classmethod
    def from_plain(cls, plain: Any) -> "Run":
        """Rebuild a run from a process that is not trusted."""
        try:
            rows, reads, variables, unread, grown, stop, detail = plain
            outcomes = [Outcome(*row) for row in rows]
            texts = [*reads, *variables, *grown, stop, detail]
            texts += [text for outcome in outcomes for text in (outcome.detail, outcome.line)]
            sound = (
                all(type(text) is str and len(text) <= 10 * _LONGEST_TEXT for text in texts)
                and all(type(i) is int for i in [*unread, *(o.changed for o in outcomes)])
                and all(o.kind in _KINDS and type(o.printed) is bool for o in outcomes)
                and all(_shallow(outcome.value) for outcome in outcomes)
            )
        except (TypeError, ValueError):
            sound = False
        if not sound:
            raise wire.NotPlain("a reply that is not the record of a run")
        return cls(outcomes, list(reads), list(variables), list(unread), list(grown), stop, detail)


def _shallow(value: Any, room: int = _DEEPEST_VALUE) -> bool:
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if not isinstance(value, list | tuple | set):
        return type(value) is not int or value.bit_length() < 1000
    return room > 0 and all(_shallow(item, room - 1) for item in value if type(item) is not str)


def observe(namespace: dict[str, Any], name: str, calls: Sequence[tuple], seconds: float) -> Run:
    """Call `name` on a copy of each tuple of arguments, with `seconds` for each call."""
    function = namespace.get(name)
    if not callable(function):
        return Run.stopped("missing", _misnamed(name, namespace))
    reads = reading.globals_read(function, namespace)
    variables = [read for read in reads if _holds_data(namespace.get(read))]
    before = reading.stores(function, variables, namespace)
    outcomes = []
    with _quiet() as output, watchdog() as arm:
        for arguments in calls:
            outcomes.append(_call(function, arguments, seconds, arm, output, namespace))
            if outcomes[-1].kind == "slow":
                break
    after = reading.stores(function, variables, namespace)
    grown = [store for store in before if after.get(store) != before[store]]
    return Run(outcomes, reads, variables, reading.unread_arguments(function), grown)


@contextmanager
def standing_in(namespace: dict[str, Any], stand_ins: Mapping[str, Callable]) -> Iterator[None]:
    """Put these functions in place of the notebook's own for a while."""
    own = {name: namespace[name] for name in stand_ins.keys() & namespace}
    namespace.update(stand_ins)
    try:
        yield
    finally:
        for name in stand_ins:
            namespace.pop(name, None)
        namespace.update(own)


def _misnamed(name: str, namespace: dict[str, Any]) -> str:
    own = {key.lower(): key for key, value in namespace.items() if inspect.isfunction(value)}
    near = difflib.get_close_matches(name, own, n=1, cutoff=0.9)
    return f"There is no function `{name}`, but there is `{own[near[0]]}`." if near else ""


def _holds_data(value: Any) -> bool:
    return isinstance(value, int | float | str | list | tuple | dict | set | np.ndarray)


class _Sink(io.TextIOBase):
    used = False

    def write(self, text: str) -> int:
        self.used = True
        return len(text)


@contextmanager
def _quiet() -> Iterator[_Sink]:
    output: Any = _Sink()
    errors: Any = _Sink()
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _RECURSION_LIMIT))
    try:
        with redirect_stdout(output), redirect_stderr(errors), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with np.errstate(all="ignore"):
                yield output
    finally:
        sys.setrecursionlimit(limit)


def _call(
    function: Any, arguments: tuple, seconds: float, arm: Arm, output: _Sink, namespace: object
) -> Outcome:
    copies = [_copy(argument) for argument in arguments]
    output.used = False
    try:
        try:
            arm(seconds)
            returned = function(*copies)
            try:
                value = _plain(returned)
            except wire.NotPlain as error:
                return Outcome("strange", detail=str(error)[:_LONGEST_TEXT])
            changed = (i for i, pair in enumerate(zip(arguments, copies)) if not _equal(*pair))
            return Outcome("returned", value, "", "", output.used, next(changed, -1))
        finally:
            arm(0)
    except OutOfTime:
        return Outcome("slow")
    except (Exception, SystemExit) as error:
        detail = traceback.format_exception_only(error)[-1].strip()[:_LONGEST_TEXT]
        return Outcome("raised", detail=detail, line=_own_line(error, namespace))


def _copy(value: Any) -> Any:
    if type(value) in _ATOMS:
        return value
    return value.copy() if type(value) is np.ndarray else pickle.loads(pickle.dumps(value))


def _plain(value: Any) -> Any:
    """A copy made of plain data, with quick ways for the commonest results."""
    if type(value) in (float, np.float64):
        return float(value)
    if type(value) is np.ndarray and value.dtype in (float, np.int64) and value.ndim:
        return value.copy()
    if type(value) is list and set(map(type, value)) <= {str, float}:
        return value.copy()
    if type(value) is list and all(type(item) is int and abs(item) < 2**63 for item in value):
        return value.copy()
    if type(value) is tuple and len(value) < 5 and tuple not in map(type, value):
        return tuple(map(_plain, value))
    plain = wire.loads(wire.dumps(value))
    if not _shallow(plain, _DEEPEST_VALUE - 1):
        raise wire.NotPlain("a very deeply nested value")
    return plain


def _equal(old: Any, new: Any) -> bool:
    if isinstance(old, np.ndarray):
        return type(new) is np.ndarray and (old.shape, old.tobytes()) == (new.shape, new.tobytes())
    try:
        return bool(old == new)
    except ValueError:  # there are arrays inside
        if isinstance(old, dict) and isinstance(new, dict):
            return old.keys() == new.keys() and all(_equal(old[key], new[key]) for key in old)
        return type(old) is type(new) and len(old) == len(new) and all(map(_equal, old, new))


def _own_line(error: BaseException, namespace: object) -> str:
    """The innermost line of the notebook's own code on the way to the error."""
    for frame, number in reversed(list(traceback.walk_tb(error.__traceback__))):
        if frame.f_globals is namespace:
            line = linecache.getline(frame.f_code.co_filename, number).strip()
            return line[:_LONGEST_TEXT]
    return ""
