"""The two runs of a notebook.

The brief run skips show cells and tests every answer at the end. A test that fails there is tried
again as Jupyter would run it, after all the cells above it, if that could change the outcome.
"""

import builtins
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from seqlab.afresh import limits
from seqlab.afresh.cells import Cell, cells_to_run
from seqlab.afresh.names import ANYTHING, Statement, statements
from seqlab.afresh.session import Session, Stop
from seqlab.checks.verdict import Verdict

_MOST_TOLD = 10


@dataclass
class _Trace:
    needed: set[str]
    stopped: set[int] = field(default_factory=set)  # cells that stopped short of a needed name
    may_differ: bool = False


@dataclass(frozen=True)
class BriefRun:
    cells: Sequence[Cell]
    ran: Container[int]  # places in `cells`
    stops: Mapping[int, Stop]
    rescued: Container[int]  # cells whose definitions below an error were run

    def interruptions(self) -> list[str]:
        """A sentence on each cell that could not be parsed, had to be stopped, or was rescued."""
        told = []
        for place, stop in self.stops.items():
            cell = self.cells[place]
            if not stop.error:
                told.append(f"{sentence(cell, stop)} The rest of that cell was left out.")
            elif not statements(cell.source):
                told.append(f"{sentence(cell, stop)} That cell was left out.")
            elif place in self.rescued:
                told.append(f"{sentence(cell, stop)} What it defines further down still counts.")
        return told[:_MOST_TOLD]

    def whole_run_may_differ(self, names: frozenset[str], place: int) -> bool:
        """For a test at `place` that uses `names`."""
        return self._trace(names, place).may_differ

    def stops_in_the_way(self, names: frozenset[str]) -> list[tuple[Cell, Stop]]:
        """The cells that stopped before they defined something that `names` lean on."""
        if not self.stops:
            return []
        trace = self._trace(names, len(self.cells))
        unparsed = [place for place in self.stops if not self._statements[place]]
        stopped = trace.stopped | {p for p in unparsed if self.cells[p].defined & trace.needed}
        return [(self.cells[place], self.stops[place]) for place in sorted(stopped)]

    @cached_property
    def _statements(self) -> dict[int, tuple[Statement, ...]]:
        return {p: statements(self.cells[p].source) for p in cells_to_run(self.cells, whole=True)}

    @cached_property
    def _bindings(self) -> dict[str, list[tuple[int, Statement]]]:
        """For each name, the statements that bind it, with the places of their cells."""
        found = defaultdict(list)
        for place, own in self._statements.items():
            for statement in own:
                for name in statement.binds:
                    found[name].append((place, statement))
        return dict(found)

    def _finished(self, place: int, statement: Statement) -> bool:
        stop = self.stops.get(place)
        return place in self.ran and (stop is None or statement.index < stop.statement)

    def _is_redefined_below(self, name: str, test: int) -> bool:
        """An import that is merely repeated changes nothing."""
        found = [*self._bindings.get(name, []), *self._bindings.get(ANYTHING, [])]
        imports = {each.definition for place, each in found if place < test and each.is_import}
        return any(
            place > test and self._finished(place, each) and each.definition not in imports
            for place, each in found
        )

    def _trace(self, names: frozenset[str], test: int) -> _Trace:
        """Follow the names that a test uses through the statements above it that bind them."""
        trace, waiting = _Trace(set(names)), list(names)
        followed: set[int] = set()
        while waiting:
            name = waiting.pop()
            found = self._bindings.get(name, [])
            ran = [(place, each) for place, each in found if self._finished(place, each)]
            above = [(place, each) for place, each in found if place < test]
            is_builtin = hasattr(builtins, name)
            if (above or is_builtin) and self._is_redefined_below(name, test):
                trace.may_differ = True
            leaned_on = [] if found or is_builtin else [frozenset([ANYTHING])]
            for place, statement in above:
                involved = [statement]
                if not self._finished(place, statement) and not (statement.is_import and ran):
                    stop = self.stops.get(place)
                    trace.may_differ |= stop is None or stop.slow
                    if stop:
                        trace.stopped.add(place)
                        involved += self._statements[place][stop.statement : stop.statement + 1]
                leaned_on += [each.uses for each in involved if id(each) not in followed]
                followed.update(map(id, involved))
            for uses in leaned_on:
                waiting += uses - trace.needed
                trace.needed |= uses
        return trace


class _Runner:
    """Runs cells in turn. A stale `print` or an unused import does not cost the function below."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._names = {ANYTHING, *vars(builtins)}
        self._unread: list[tuple[Cell, Stop | None]] = []  # most runs never ask what they bound

    def run(self, cell: Cell, seconds: float) -> tuple[Stop | None, bool]:
        """Why the cell stopped, if it did, and whether a definition below that was rescued."""
        stop = self._session.run_cell(file_name(cell), cell.source, seconds)
        self._unread.append((cell, stop))
        if not stop or not stop.error or cell.is_locked or cell.is_show:
            return stop, False
        below = [each for each in statements(cell.source)[stop.statement + 1 :] if each.definition]
        # Jupyter would not have run them, so they may replace nothing that it did run.
        taken = self._bound() if below else set()
        failures = [
            self._session.run_cell(
                f"{file_name(cell)[:-1]}, statement {each.index + 1}>", each.definition, seconds
            )
            for each in below
            if not each.binds & taken
        ]
        return stop, None in failures

    def _bound(self) -> set[str]:
        while self._unread:
            cell, stop = self._unread.pop()
            finished = statements(cell.source)[: stop.statement if stop else None]
            self._names.update(*(each.binds for each in finished))
        return self._names


def run_briefly(session: Session, cells: Sequence[Cell]) -> BriefRun:
    places = cells_to_run(cells, whole=False)
    runner, stops, rescued = _Runner(session), {}, set()
    for place in places:
        cell = cells[place]
        seconds = limits.CELL_SECONDS if cell.is_locked else limits.BRIEF_CELL_SECONDS
        stop, was_rescued = runner.run(cell, seconds)
        if stop:
            stops[place] = stop
        if was_rescued:
            rescued.add(place)
    return BriefRun(cells, set(places), stops, rescued)


def run_whole(session: Session, cells: Sequence[Cell], tests: Sequence[int]) -> Iterator[int]:
    """Run from the top in a new process, pausing at each of the places in `tests`."""
    if not tests:
        return
    session.forget()
    runner, waiting = _Runner(session), cells_to_run(cells, whole=True)
    for test in sorted(tests):
        while waiting and waiting[0] < test:
            runner.run(cells[waiting.pop(0)], limits.CELL_SECONDS)
        yield test


def sentence(cell: Cell, stop: Stop) -> str:
    return f"{cell.label} {stop.reason.removesuffix('.')}."


def explained(verdict: Verdict, stops: Sequence[tuple[Cell, Stop]]) -> Verdict:
    """A failure, with the cells that stopped before they had defined what the answer needs."""
    if not stops:
        return verdict
    notes = [sentence(cell, stop) for cell, stop in stops[:_MOST_TOLD]]
    if verdict.status == "wrong" and verdict.note:
        notes.append(verdict.note)
    return replace(verdict, status="wrong", note="\n".join(notes))


def file_name(cell: Cell) -> str:
    return f"<cell {cell.grade_id or cell.number}>"
