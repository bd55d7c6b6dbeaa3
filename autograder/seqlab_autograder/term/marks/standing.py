"""Where each student stands in a stage. A zero is a mark; the other cases have their own names."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from enum import StrEnum

from seqlab.wording import counted
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.grading.batch import awaiting
from seqlab_autograder.grading.records import read_result
from seqlab_autograder.grading.scores import read_scores
from seqlab_autograder.results import Result
from seqlab_autograder.term.collecting.ledger import read_ledger
from seqlab_autograder.term.marks.scoring import Score, read_scoring
from seqlab_autograder.term.students.person import KINDS, Person, run_together, squashed
from seqlab_autograder.term.students.register import Register


class Status(StrEnum):
    GRADED = "graded"
    UNMARKED = "written answers not marked"
    ATTENTION = "needs attention"
    UNGRADED = "not graded yet"
    MISSING = "missing"


@dataclass(frozen=True)
class Standing:
    student: Person
    status: Status
    score: Score | None = None  # only if it can be trusted
    note: str = ""
    result: Result | None = None

    @property
    def total(self) -> float | None:
        return self.score.total if self.score else None


@dataclass(frozen=True)
class StageMarks:
    stage: str
    max_total: float
    standings: tuple[Standing, ...]
    warnings: tuple[str, ...]

    def having(self, *statuses: Status) -> list[Standing]:
        return [standing for standing in self.standings if standing.status in statuses]


def stages_with_work(course: Course) -> list[str]:
    return [s for s in course.stages() if course.students(s) or read_ledger(course, s)]


def stage_marks(course: Course, stage: str) -> StageMarks:
    scoring, register = read_scoring(course, stage), Register(course)
    scores, ledger = read_scores(course, stage), read_ledger(course, stage)
    handed_in, waiting = set(course.students(stage)), set(awaiting(course, stage))
    tests = {cell.id for cell in read_outline(course, stage).of_kind("test")}
    standings = []
    for id in sorted({*_expected(register), *handed_in, *ledger}):
        student = register.get(id)
        if id in handed_in:
            result = read_result(course, id, stage)
            # Stock nbgrader leaves marks and no record of ours.
            if id not in scores or (result and id in waiting):
                standing = Standing(student, Status.UNGRADED, note=f"Run `seqlab grade {stage}`.")
            else:
                standing = _graded(student, scoring.score(id, scores[id]), result, tests)
        elif id in ledger and ledger[id].problem:
            standing = Standing(student, Status.ATTENTION, note=ledger[id].problem)
        elif misfiled := _misfiled(course, id, stage):
            standing = Standing(student, Status.ATTENTION, note=misfiled)
        else:
            standing = Standing(student, Status.MISSING)
        standings.append(standing)
    total = round(sum(scoring.worth.values()), 2)
    return StageMarks(stage, total, _with_namesakes(standings), scoring.warnings)


def _expected(register: Register) -> list[str]:
    """Those on the roster; without one, all who have been met and would be known again."""
    students = register.students.values()
    namesakes = Counter(squashed(student.name) for student in students)
    return [student.id for student in students if student.on_roster] or [
        student.id
        for student in students
        if namesakes[squashed(student.name)] == 1 or student.keys.keys() & set(KINDS)
    ]


def _misfiled(course: Course, student: str, stage: str) -> str:
    """A note on a notebook that was put by hand into the student's folder, but under no stage."""
    wanted = course.submitted(student, stage)
    for path in sorted(wanted.parent.rglob("*.ipynb")):
        first = path.relative_to(wanted.parent).parts[0]
        if first.startswith(".") or course.source_folder(first).is_dir():
            continue
        if not any(other in first for other in course.stages() if other != stage):
            found, home = (each.relative_to(course.root).as_posix() for each in (path, wanted))
            return f"{found} is in no stage's folder: if it is this stage's, move it to {home}/."
    return ""


def _graded(student: Person, score: Score, result: Result | None, tests: set[str]) -> Standing:
    unmarked = [cell for cell, part in score.parts.items() if part.needs_marking]
    # Marking each test by hand settles what the grader could not.
    if result and result.attention and tests.intersection(unmarked):
        return Standing(student, Status.ATTENTION, note=result.attention, result=result)
    worth = sum(score.parts[cell].max_points for cell in unmarked)
    waits = f"Still to be marked: {counted(len(unmarked), 'answer')}, worth {worth:g}."
    note = " ".join(filter(None, [score.lateness, waits if unmarked else ""]))
    return Standing(student, Status.UNMARKED if unmarked else Status.GRADED, score, note, result)


def _with_namesakes(standings: list[Standing]) -> tuple[Standing, ...]:
    """Nobody is called missing while work under their name lies unclaimed."""
    unclaimed = defaultdict(list)
    for standing in standings:
        if standing.status is not Status.MISSING and not standing.student.on_roster:
            unclaimed[squashed(standing.student.name)].append(standing.student)

    def checked(standing: Standing) -> Standing:
        student = standing.student
        if standing.status is not Status.MISSING or not (student.on_roster and student.name):
            return standing
        names = sorted(run_together(student.name))
        others = [o.id for name in names for o in unclaimed[name] if not o.contradicts(student)]
        note = f"The work filed under {' or '.join(others)} may be this student's."
        return replace(standing, status=Status.ATTENTION, note=note) if others else standing

    return tuple(map(checked, standings))
