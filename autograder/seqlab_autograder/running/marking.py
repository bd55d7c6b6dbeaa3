"""Run a repaired notebook, and give each test cell its mark."""

import builtins
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from seqlab.afresh import limits
from seqlab.afresh.cells import Cell, cells_to_run
from seqlab.afresh.names import names_used, statements
from seqlab.afresh.rounds import explained, file_name, run_briefly, run_whole, sentence
from seqlab.afresh.session import Session, Stop
from seqlab.afresh.syntax import is_stub
from seqlab.checks.verdict import Verdict, Witness
from seqlab.errors import SeqlabError
from seqlab_autograder.checks.judge import judge
from seqlab_autograder.results import Mark
from seqlab_autograder.running import PRIVATE_PACKAGES
from seqlab_autograder.running.blueprint import Test
from seqlab_autograder.running.student import RemoteStudent

_NOT_AT_HAND = ("ModuleNotFoundError", "FileNotFoundError")


class Marking:
    """What is known so far stays readable if `run` is cut short."""

    def __init__(self, cells: Sequence[Cell], tests: Sequence[Test], secret: str) -> None:
        self._cells, self._tests, self._secret = cells, tests, secret
        self._places = {cell.grade_id: place for place, cell in enumerate(cells) if cell.grading}
        self._judged: dict[str, Verdict] = {}  # by our checks
        self._scored: dict[str, tuple[float, Verdict]] = {}  # by the instructor's own code
        self.repairs: list[str] = []
        self.attention: list[str] = []

    def run(self, session: Session) -> None:
        brief = run_briefly(session, self._cells)
        self.repairs += brief.interruptions()
        checked = [test for test in self._tests if test.exercises]
        scripted = [test for test in self._tests if test.own_code]
        # The instructor's code comes last and is followed by a new process, because the process
        # that has run it could copy it into the text of a verdict.
        self._judge(session, checked)
        for test in scripted:
            self._score(session, test)

        again = []
        for test in self._tests:
            if self._mark(test).verdict.passed:
                continue
            names = names_used(test.own_code) | {name for _, name in test.exercises}
            if brief.whole_run_may_differ(names, self._places[test.id]):
                again.append(test)
            else:
                self._explain(test, brief.stops_in_the_way(names))
        self._run_whole(session, again, scripted)
        for test in self._tests:
            if not self._mark(test).verdict.passed and (cell := self._replacement(test)):
                self.repairs.append(
                    f"{cell.label} defines `{test.name}` again below its answer cell: "
                    "the later one counts, as in Jupyter."
                )

    def marks(self) -> tuple[Mark, ...]:
        return tuple(map(self._mark, self._tests))

    def _run_whole(self, session: Session, again: list[Test], scripted: list[Test]) -> None:
        if not again:
            return
        names = ", ".join(f"`{test.name}`" for test in again)
        self.repairs.append(
            f"{names} may depend on a cell that was skipped, cut short or changed further down, "
            "so the notebook was run again from the top, whole."
        )
        checked = {self._places[test.id]: test for test in again if test.exercises}
        for place in run_whole(session, self._cells, list(checked)):
            self._judge(session, [checked[place]])
        last = max((self._places[test.id] for test in again if test.own_code), default=-1)
        above = {self._places[t.id]: t for t in scripted if self._places[t.id] <= last}
        for place in run_whole(session, self._cells, list(above)):
            self._score(session, above[place])

    def _judge(self, session: Session, tests: Sequence[Test]) -> None:
        wanted = list(dict.fromkeys(exercise for test in tests for exercise in test.exercises))
        verdicts = {}
        for stage in dict.fromkeys(stage for stage, _ in wanted):
            names = [name for each, name in wanted if each == stage]
            judged = self._verdicts(stage, names, RemoteStudent(session))
            verdicts.update({(stage, name): verdict for name, verdict in zip(names, judged)})
        for test in tests:
            own = [verdicts[exercise] for exercise in test.exercises]
            self._judged[test.id] = next((v for v in own if not v.passed), own[0])

    def _verdicts(self, stage: str, names: list[str], student: RemoteStudent) -> list[Verdict]:
        try:
            return [_storable(verdict) for verdict in judge(stage, names, self._secret, student)]
        except SeqlabError:
            raise
        except Exception as error:  # a value that no check foresaw must not stop the class
            if len(names) > 1:
                return [self._verdicts(stage, [name], student)[0] for name in names]
            self.attention.append(f"The check of {names[0]} broke with {type(error).__name__}.")
            return [_ungraded(names[0])]

    def _score(self, session: Session, test: Test) -> None:
        if package := next((name for name in PRIVATE_PACKAGES if name in test.own_code), ""):
            self.attention.append(
                f"The test cell {test.id} uses {package}, which is never loaded beside a "
                "student's code: write the expected values into the test."
            )
            return
        cell = self._cells[self._places[test.id]]
        if stop := session.run_cell(file_name(cell), test.own_code, limits.CELL_SECONDS):
            outcome = 0.0, _failure(test, stop)
            if stop.error in _NOT_AT_HAND:
                self.attention.append(
                    f"The test cell {test.id} failed with {stop.error}: graded code can reach "
                    "installed packages and the corpus, but no file beside the notebook."
                )
        elif (value := session.last_value) < 0 or math.isnan(value) or value >= test.points:
            outcome = test.points, Verdict(test.name, "right")
        else:
            note = f"Your instructor's test gave it {value:g} of {test.points:g} points."
            outcome = value, Verdict(test.name, "wrong", note=note)
        if test.id not in self._scored or not self._scored[test.id][1].passed:
            self._scored[test.id] = max(
                outcome, self._scored.get(test.id, outcome), key=lambda o: o[0]
            )

    def _explain(self, test: Test, stops: Sequence[tuple[Cell, Stop]]) -> None:
        for cell, stop in stops:
            if cell.is_locked or stop.error in _NOT_AT_HAND:
                self.attention.append(
                    f"{sentence(cell, stop)} That may not be the student's fault."
                )
        verdict = explained(self._mark(test).verdict, stops)
        if test.exercises and not self._judged[test.id].passed:
            self._judged[test.id] = verdict
        elif test.id in self._scored:
            self._scored[test.id] = self._scored[test.id][0], verdict

    def _mark(self, test: Test) -> Mark:
        ungraded = _ungraded(test.name)
        points, verdict = test.points, Verdict(test.name, "right")
        if test.exercises:
            verdict = self._judged.get(test.id, ungraded)
        if not verdict.passed:
            points = 0.0
        elif test.own_code:
            points, scored = self._scored.get(test.id, (0.0, ungraded))
            verdict = verdict if scored.passed else scored
        return Mark(test.id, points, test.points, verdict, self._code(test))

    def _replacement(self, test: Test) -> Cell | None:
        """The last cell between an answer and its test that takes the answer's name."""
        if not test.answer or not self._cells[self._places[test.answer]].defines(test.name):
            return None
        between = self._cells[self._places[test.answer] + 1 : self._places[test.id]]
        for place in reversed(cells_to_run(between, whole=False)):
            source = between[place].source
            if not is_stub(source) and any(test.name in s.binds for s in statements(source)):
                return between[place]
        return None

    def _code(self, test: Test) -> str:
        if replacement := self._replacement(test):
            return replacement.source
        own = self._cells[self._places[test.answer]] if test.answer else None
        if own and own.defines(test.name):
            return own.source
        others = (c for c in reversed(self._cells) if c.kind == "code" and c.defines(test.name))
        return getattr(next(others, own), "source", "")


def _storable(record: Any) -> Any:
    """A verdict quotes the student, whose text may hold halves of characters that no file can."""
    if isinstance(record, str):
        return record.encode(errors="replace").decode()
    if isinstance(record, Verdict | Witness):
        return replace(record, **{name: _storable(part) for name, part in vars(record).items()})
    return record


def _ungraded(name: str) -> Verdict:
    return Verdict(name, "not started", note="It could not be graded.")


def _failure(test: Test, stop: Stop) -> Verdict:
    """Made of our own words and of lines that students were given, so it shows nothing hidden."""
    if stop.error == "NotImplementedError":
        return Verdict(test.name, "not started", note="It still raises NotImplementedError.")
    if not stop.error:
        note = f"In a test of your instructor's, it {stop.reason}."
    else:
        error = stop.error if hasattr(builtins, stop.error) else "an error"
        line = test.public_lines.get(stop.line)
        note = f"A hidden test of your instructor's failed with {error}."
        if line:
            note = f"This test of your instructor's failed with {error}: {line}"
    return Verdict(test.name, "wrong", note=note)
