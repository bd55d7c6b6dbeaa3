"""What the gradebook holds for a stage: automatic and manual marks, comments and times."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from seqlab_autograder.course.folders import Course
from seqlab_autograder.grading.database import SUBMITTED, has_tables, transaction

_CHOSEN = """(:students IS NULL
    OR submission.student_id IN (SELECT value FROM json_each(:students)))"""
_SUBMISSIONS = f"""
    SELECT submission.student_id, submission.timestamp, submission.extension, work.flagged
    FROM {SUBMITTED} WHERE {_CHOSEN} ORDER BY submission.student_id"""
# Going from cells to their marks uses the one index that nbgrader keeps on them.
_GRADES = f"""
    SELECT submission.student_id, cell.name, coalesce(grade_cells.max_score, task_cells.max_score),
        auto_score, manual_score, extra_credit, needs_manual_grade
    FROM {SUBMITTED}
    CROSS JOIN base_cell AS cell ON cell.notebook_id = notebook.id
    CROSS JOIN grade ON grade.cell_id = cell.id AND grade.notebook_id = work.id
    LEFT JOIN grade_cells ON grade_cells.id = cell.id
    LEFT JOIN task_cells ON task_cells.id = cell.id
    WHERE {_CHOSEN}"""
_COMMENTS = f"""
    SELECT submission.student_id, cell.name, manual_comment
    FROM {SUBMITTED}
    CROSS JOIN base_cell AS cell ON cell.notebook_id = notebook.id
    CROSS JOIN comment ON comment.cell_id = cell.id AND comment.notebook_id = work.id
    WHERE {_CHOSEN} AND trim(manual_comment) != ''"""


@dataclass(frozen=True)
class Grade:
    """One graded cell of one student."""

    max_points: float
    auto: float | None = None
    manual: float | None = None
    extra: float | None = None
    needs_marking: bool = False

    @property
    def points(self) -> float:
        """As nbgrader counts: a manual mark replaces the automatic one."""
        mark = self.auto if self.manual is None else self.manual
        return 0.0 if mark is None else mark + (self.extra or 0.0)


@dataclass(frozen=True)
class Scores:
    """One student's stage. Grades and the instructor's comments go by the cell's id."""

    timestamp: datetime | None
    extension: timedelta | None  # granted in the formgrader
    flagged: bool
    grades: Mapping[str, Grade]
    comments: Mapping[str, str]


def read_scores(
    course: Course, stage: str, students: Iterable[str] | None = None
) -> dict[str, Scores]:
    """The scores of all who have a submission in the gradebook, or of those named."""
    chosen = {"stage": stage, "students": None if students is None else json.dumps([*students])}
    grades: dict[str, dict[str, Grade]] = defaultdict(dict)
    comments: dict[str, dict[str, str]] = defaultdict(dict)
    with transaction(course) as database:
        if not has_tables(database):
            return {}
        for student, cell, most, auto, manual, extra, waits in database.execute(_GRADES, chosen):
            grades[student][cell] = Grade(most, auto, manual, extra, bool(waits))
        for student, cell, comment in database.execute(_COMMENTS, chosen):
            comments[student][cell] = comment
        return {
            student: Scores(
                timestamp=_moment(timestamp) if timestamp else None,
                # SQLAlchemy stores an interval in SQLite as that long after 1970 began.
                extension=timedelta(seconds=_moment(extension).timestamp()) if extension else None,
                flagged=bool(flagged),
                grades=grades[student],
                comments=comments[student],
            )
            for student, timestamp, extension, flagged in database.execute(_SUBMISSIONS, chosen)
        }


def _moment(stored: str) -> datetime:
    return datetime.fromisoformat(stored).replace(tzinfo=UTC)
