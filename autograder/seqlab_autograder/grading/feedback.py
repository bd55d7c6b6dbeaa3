"""The page that a student gets back: one file, with no script and nothing to fetch."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from seqlab.atomic import write_if_changed
from seqlab.checks.verdict import Verdict
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.lock import locked
from seqlab_autograder.course.outline import Cell, read_outline
from seqlab_autograder.grading import markup
from seqlab_autograder.grading.records import Record, read_record
from seqlab_autograder.grading.scores import Scores, read_scores
from seqlab_autograder.grading.submissions import copy_receipts
from seqlab_autograder.term.marks.scoring import Part, Score, read_scoring

_TEMPLATES = markup.templates_beside(__file__, code=markup.code, question=markup.question)


@dataclass(frozen=True)
class Section:
    """One graded cell, as the student reads it."""

    title: str
    cell: Cell
    part: Part
    answer: str
    verdict: Verdict | None  # None for what a person marks
    comments: tuple[str, ...]
    by_hand: bool

    @property
    def state(self) -> str:
        if self.part.needs_marking and not self.by_hand:
            return "waiting"
        if self.part.points >= self.part.max_points and (self.part.points or self._passed):
            return "right"
        if self.verdict and self.verdict.status == "not started":
            return "blank"
        return "partly" if self.part.points else "wrong"

    @property
    def _passed(self) -> bool:
        return self.verdict is None or self.verdict.passed


class Feedback:
    """Makes a stage's pages from the records, the gradebook and the policy."""

    def __init__(self, course: Course, stage: str) -> None:
        self._course, self._stage = course, stage
        self._outline = read_outline(course, stage)
        self._scoring = read_scoring(course, stage)
        self._template = _TEMPLATES.get_template("feedback.html")

    def write(self, records: Mapping[str, Record]) -> None:
        for student, page in self.pages(records):
            path = self._course.feedback(student, self._stage)
            write_if_changed(path, page.encode())
            copy_receipts(self._course.submitted(student, self._stage), path.parent)

    def pages(self, records: Mapping[str, Record]) -> Iterator[tuple[str, str]]:
        for student, scores in read_scores(self._course, self._stage, records).items():
            score = self._scoring.score(student, scores)
            sections = list(self._sections(records[student], scores, score))
            page = self._template.render(
                title=self._outline.title,
                student=student,
                score=score,
                result=records[student].result,
                exercises=[section for section in sections if section.cell.kind == "test"],
                written=[section for section in sections if section.cell.kind != "test"],
            )
            # JSON can hold half of a surrogate pair, and UTF-8 cannot.
            yield student, page.encode(errors="replace").decode()

    def _sections(self, record: Record, scores: Scores, score: Score) -> Iterator[Section]:
        marks = {mark.test_id: mark for mark in record.result.marks}
        answered: list[str] = []  # nbgrader keeps comments with answers, and points with tests
        questions = 0
        for cell in self._outline.cells:
            answered.append(cell.id)
            if cell.id not in score.parts:
                continue
            mark, grade = marks.get(cell.id), scores.grades.get(cell.id)
            questions += cell.kind != "test"
            own_code = "\n\n".join(filter(None, map(record.answers.get, answered)))
            yield Section(
                title=cell.id.removeprefix("test_")
                if cell.kind == "test"
                else f"Question {questions}",
                cell=cell,
                part=score.parts[cell.id],
                answer=(mark.code if mark else record.answers.get(cell.id)) or own_code,
                verdict=mark.verdict if mark else None,
                comments=tuple(filter(None, map(scores.comments.get, answered))),
                by_hand=grade is not None and grade.manual is not None,
            )
            answered = []


def refresh_feedback(course: Course, stage: str) -> None:
    """Write the pages again, with the manual marks, comments and policy as they now stand."""
    with locked(course):
        feedback = Feedback(course, stage)
        records = {name: read_record(course, name, stage) for name in course.students(stage)}
        feedback.write({name: record for name, record in records.items() if record})
