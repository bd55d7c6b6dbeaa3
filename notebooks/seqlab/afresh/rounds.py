"""The two runs of a notebook.

The brief run skips show cells and tests every answer at the end. A test that fails there is tried
again as Jupyter would run it, after all the cells above it, if that could change the outcome.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from seqlab.afresh import limits
from seqlab.afresh.cells import Cell, cells_to_run
from seqlab.afresh.names import bindings, statements
from seqlab.afresh.session import Session, Stop
from seqlab.checks.verdict import Verdict

_MOST_TOLD = 10


@dataclass(frozen=True)
class BriefRun:
    cells: Sequence[Cell]
    ran: Sequence[int]  # places in `cells`
    stops: Mapping[int, Stop]

    def interruptions(self) -> list[str]:
        """A sentence on each cell that could not be parsed, or that had to be stopped."""
        told = []
        for place, stop in self.stops.items():
            cell = self.cells[place]
            if not stop.error:
                told.append(f"{sentence(cell, stop)} The rest of that cell was left out.")
            elif not statements(cell.source):
                told.append(f"{sentence(cell, stop)} That cell was left out.")
        return told[:_MOST_TOLD]

    def whole_run_may_differ(self, names: frozenset[str], place: int) -> bool:
        """For a test at `place` that uses `names`."""
        return self._trace(names, place)[0]

    def stops_in_the_way(self, names: frozenset[str]) -> list[tuple[Cell, Stop]]:
        """The cells that stopped before they defined something that `names` lean on."""
        if not self.stops:
            return []
        unparsed = [p for p in self.stops if not statements(self.cells[p].source)]
        _, needed, stopped = self._trace(names, len(self.cells))
        stopped |= {p for p in unparsed if any(map(self.cells[p].defines, needed))}
        return [(self.cells[place], self.stops[place]) for place in sorted(stopped)]

    @cached_property
    def _runnable(self) -> list[int]:
        return cells_to_run(self.cells, whole=True)

    def _finished(self, place: int, statement: int) -> bool:
        stop = self.stops.get(place)
        return place in self.ran and (stop is None or statement < stop.statement)

    def _trace(self, names: frozenset[str], test: int) -> tuple[bool, set[str], set[int]]:
        may_differ, needed, stopped = False, set(names), set()
        waiting = list(names)
        while waiting:
            found = bindings(waiting.pop(), self.cells, self._runnable)
            above = [(place, statement) for place, statement in found if place < test]
            ran = [(place, s) for place, s in found if self._finished(place, s.index)]
            if above and any(place > test and not s.is_import for place, s in ran):
                may_differ = True  # redefined further down
            for place, statement in above:
                uses = statement.uses
                if (place, statement) not in ran and not (statement.is_import and ran):
                    stop = self.stops.get(place)
                    may_differ |= stop is None or stop.slow
                    if stop:
                        stopped.add(place)
                        failed = statements(self.cells[place].source)[stop.statement :][:1]
                        uses = uses.union(*(each.uses for each in failed))
                waiting += uses - needed
                needed |= uses
        return may_differ, needed, stopped


def run_briefly(session: Session, cells: Sequence[Cell]) -> BriefRun:
    places = cells_to_run(cells, whole=False)
    stops = {}
    for place in places:
        cell = cells[place]
        seconds = limits.CELL_SECONDS if cell.is_locked else limits.BRIEF_CELL_SECONDS
        if stop := session.run_cell(file_name(cell), cell.source, seconds):
            stops[place] = stop
    return BriefRun(cells, places, stops)


def run_whole(session: Session, cells: Sequence[Cell], tests: Sequence[int]) -> Iterator[int]:
    """Run from the top in a new process, pausing at each of the places in `tests`."""
    if not tests:
        return
    session.forget()
    waiting = cells_to_run(cells, whole=True)
    for test in sorted(tests):
        while waiting and waiting[0] < test:
            cell = cells[waiting.pop(0)]
            session.run_cell(file_name(cell), cell.source, limits.CELL_SECONDS)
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
