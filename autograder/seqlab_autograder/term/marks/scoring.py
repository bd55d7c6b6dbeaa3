"""The policy applied to one student's grades. Feedback pages and exports both come from here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TypeVar

from seqlab.errors import SeqlabError
from seqlab.wording import number
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.grading.scores import Grade, Scores
from seqlab_autograder.term.collecting.ledger import Attempt, digest_of, read_ledger
from seqlab_autograder.term.policy import Policy, read_policy
from seqlab_autograder.term.policy.rules import Rule
from seqlab_autograder.term.policy.times import show_length, show_time
from seqlab_autograder.term.students.register import Register

T = TypeVar("T")


@dataclass(frozen=True)
class Part:
    """One graded cell, in the points that the policy gives it."""

    points: float
    max_points: float
    needs_marking: bool


@dataclass(frozen=True)
class Score:
    parts: Mapping[str, Part]  # by cell id
    penalty: float = 0.0
    lateness: str = ""  # a sentence fit for the student
    handed_in: datetime | None = None

    @property
    def earned(self) -> float:
        return round(sum(part.points for part in self.parts.values()), 2)

    @property
    def total(self) -> float:
        return round(self.earned - self.penalty, 2)

    @property
    def max_total(self) -> float:
        return round(sum(part.max_points for part in self.parts.values()), 2)


@dataclass(frozen=True)
class Scoring:
    """The policy as it bears on one stage, with its students named by id."""

    stage: str
    policy: Policy
    worth: Mapping[str, float]
    extensions: Mapping[str, timedelta | datetime]
    handed_in: Mapping[str, datetime]
    flagged_late: frozenset[str]
    warnings: tuple[str, ...]

    def score(self, student: str, scores: Scores) -> Score:
        parts = {cell: _part(scores.grades.get(cell), worth) for cell, worth in self.worth.items()}
        handed_in = self.handed_in.get(student, scores.timestamp)
        extension = self.extensions.get(student, scores.extension)
        due = self.policy.extended_due(self.stage, extension)
        if not handed_in:
            flagged = student in self.flagged_late and extension is None
            note = "The platform marks this as late but gives no time, so no penalty is taken here."
            return Score(parts, lateness=note if flagged else "")
        handed_in = handed_in.astimezone(self.policy.zone)
        if not due or not (late := self.policy.lateness(handed_in, due)):
            return Score(parts, handed_in=handed_in)
        full = Score(parts)
        share = self.policy.share_lost(late)
        penalty = round(min(share * full.max_total, max(full.earned, 0.0)), 2)
        cost = f"{number(100 * share)}% of the stage's points are taken" if share else "no penalty"
        when = f"Handed in {show_time(handed_in)}, {show_length(late)} late"
        return Score(parts, penalty, f"{when}: {cost}.", handed_in)


def read_scoring(course: Course, stage: str) -> Scoring:
    policy, register = read_policy(course), Register(course)
    graded = read_outline(course, stage).of_kind("test", "written", "task")
    collected = _graded_attempts(course, stage)
    warnings: list[str] = []
    times = {id: at for id, last in collected.items() if (at := last.handed_in(policy.zone))}
    return Scoring(
        stage,
        policy,
        worth=policy.worth(stage, {cell.id: cell.points for cell in graded}),
        extensions=_by_student(policy.extensions, stage, register, warnings),
        handed_in=times | _by_student(policy.handed_in, stage, register, warnings),
        flagged_late=frozenset(id for id, last in collected.items() if last.flagged_late),
        warnings=tuple(warnings),
    )


def _part(grade: Grade | None, worth: float) -> Part:
    if not grade:
        return Part(0.0, worth, needs_marking=bool(worth))
    points = grade.points * worth / grade.max_points if grade.max_points else grade.points
    return Part(points, worth, grade.needs_marking and bool(worth))


def _graded_attempts(course: Course, stage: str) -> dict[str, Attempt]:
    """Leaves out those who have since handed in by another way, such as nbgrader's exchange."""
    attempts = {}
    for student, entry in read_ledger(course, stage).items():
        if not entry.attempts:
            continue
        last, notebook = entry.attempts[-1], course.submitted(student, stage) / f"{stage}.ipynb"
        matters = (last.clock or last.flagged_late) and notebook.is_file()
        if matters and digest_of(notebook.read_bytes()) == last.digest:
            attempts[student] = last
    return attempts


def _by_student(
    rules: Sequence[Rule[T]], stage: str, register: Register, warnings: list[str]
) -> dict[str, T]:
    """A rule for the stage overrides one for every stage."""
    values = {}
    for rule in sorted(rules, key=lambda rule: bool(rule.stage)):
        if rule.stage not in ("", stage):
            continue
        students = register.called(rule.subject)
        if len(students) > 1:
            ids = " or ".join(student.id for student in students)
            raise SeqlabError(f"{rule.place}: {rule.subject!r} could be {ids}; write the id.")
        if students:
            values[students[0].id] = rule.value
        else:
            warnings.append(f"{rule.place}: no student is called {rule.subject!r}; not applied.")
    return values
