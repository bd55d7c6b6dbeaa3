"""The one writer of automatic marks. It never touches a manual mark or a comment."""

import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from uuid import uuid4

from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.outline import Outline
from seqlab_autograder.grading.database import SUBMITTED, has_tables, transaction
from seqlab_autograder.grading.records import Record

_CELLS = """
    SELECT assignment.id, notebook.id, cell.id, cell.name, cell.type,
        coalesce(grade_cells.max_score, task_cells.max_score), source_cell.source
    FROM assignment
    JOIN notebook ON notebook.assignment_id = assignment.id AND notebook.name = :stage
    JOIN base_cell AS cell ON cell.notebook_id = notebook.id
    LEFT JOIN grade_cells ON grade_cells.id = cell.id
    LEFT JOIN task_cells ON task_cells.id = cell.id
    LEFT JOIN source_cell ON source_cell.notebook_id = notebook.id AND source_cell.name = cell.name
    WHERE assignment.name = :stage"""
_STUDENT = "INSERT OR IGNORE INTO student (id) VALUES (?)"
_SUBMISSION = """
    INSERT INTO submitted_assignment (id, assignment_id, student_id, timestamp) VALUES (?, ?, ?, ?)
    ON CONFLICT (assignment_id, student_id) DO UPDATE SET timestamp = excluded.timestamp"""
_SUBMISSION_ID = "SELECT id FROM submitted_assignment WHERE assignment_id = ? AND student_id = ?"
_WORK = """
    INSERT OR IGNORE INTO submitted_notebook (id, notebook_id, assignment_id, flagged)
    VALUES (?, ?, ?, 0)"""
_WORK_ID = "SELECT id FROM submitted_notebook WHERE notebook_id = ? AND assignment_id = ?"
_GRADE = """
    INSERT INTO grade (id, cell_id, notebook_id, auto_score, needs_manual_grade)
    VALUES (?, ?, ?, ?, ?)
    ON CONFLICT (cell_id, notebook_id) DO UPDATE SET auto_score = excluded.auto_score,
        needs_manual_grade = CASE WHEN manual_score IS NULL
            THEN excluded.needs_manual_grade ELSE needs_manual_grade END"""
_COMMENT = """
    INSERT INTO comment (id, cell_id, notebook_id, auto_comment) VALUES (?, ?, ?, ?)
    ON CONFLICT (cell_id, notebook_id) DO UPDATE SET auto_comment = excluded.auto_comment"""
_FLAG = """
    UPDATE submitted_notebook SET flagged = 1 WHERE id = :work
    AND EXISTS (SELECT 1 FROM grade WHERE notebook_id = :work AND needs_manual_grade)"""
_STUDENTS_WORK = f"SELECT work.id FROM {SUBMITTED} WHERE submission.student_id = :student"
_UNFLAG = f"UPDATE submitted_notebook SET flagged = 0 WHERE id IN ({_STUDENTS_WORK})"
_REVIEW = f"""
    UPDATE grade SET needs_manual_grade = 1 WHERE notebook_id IN ({_STUDENTS_WORK})
    AND cell_id IN (SELECT id FROM base_cell WHERE name = :cell)"""


@dataclass(frozen=True)
class Entry:
    student: str
    timestamp: datetime | None  # in UTC
    record: Record


@dataclass(frozen=True)
class _CellRow:
    assignment_id: str
    notebook_id: str
    id: str
    name: str
    type: str  # GradeCell, SolutionCell or TaskCell
    points: float | None
    handed_out: str | None


class Writer:
    """Writes the rows that `nbgrader autograde` would, for many students in one transaction."""

    def __init__(self, course: Course, stage: str) -> None:
        self._course, self._stage = course, stage
        with transaction(course) as database:
            rows = database.execute(_CELLS, {"stage": stage}) if has_tables(database) else ()
            self._cells = [_CellRow(*row) for row in rows]

    def knows(self, outline: Outline) -> bool:
        """Whether the gradebook has the same cells and points as the source notebook."""
        points = {cell.id: cell.points for cell in outline.of_kind("test", "written", "task")}
        solutions = {cell.id for cell in outline.of_kind("answer", "written")}
        return points == {
            cell.name: cell.points for cell in self._cells if cell.type != "SolutionCell"
        } and solutions == {cell.name for cell in self._cells if cell.type == "SolutionCell"}

    def write(self, entries: Iterable[Entry]) -> None:
        with transaction(self._course, writing=True) as database:
            for entry in entries:
                self._write(database, entry)

    def supersede(self, student: str, old: Record, new: Record) -> None:
        """Ask for a second look at manual marks whose answer has changed, and lift an old flag."""
        before, after = _marked_texts(old), _marked_texts(new)
        who = {"stage": self._stage, "student": student}
        changed = [who | {"cell": cell} for cell in after if after[cell] != before.get(cell)]
        settled = old.result.attention and not new.result.attention
        if changed or settled:
            with transaction(self._course, writing=True) as database:
                database.executemany(_REVIEW, changed)
                if settled:
                    database.execute(_UNFLAG, who)

    def _write(self, database: sqlite3.Connection, entry: Entry) -> None:
        work = self._work_id(database, entry)
        result, answers = entry.record.result, entry.record.answers
        points = {mark.test_id: mark.points for mark in result.marks}
        for cell in self._cells:
            blank = cell.name in answers and is_blank(answers[cell.name], cell.handed_out or "")
            if cell.type != "SolutionCell":
                score = 0.0 if blank else points.get(cell.name)
                waits = score is None or bool(result.attention)
                database.execute(_GRADE, [uuid4().hex, cell.id, work, score, waits])
            if cell.type != "GradeCell":
                remark = "No response." if blank else None
                database.execute(_COMMENT, [uuid4().hex, cell.id, work, remark])
        if result.attention:
            database.execute(_FLAG, {"work": work})

    def _work_id(self, database: sqlite3.Connection, entry: Entry) -> str:
        assignment, notebook = self._cells[0].assignment_id, self._cells[0].notebook_id
        timestamp = entry.timestamp and f"{entry.timestamp:%Y-%m-%d %H:%M:%S.%f}"
        database.execute(_STUDENT, [entry.student])
        database.execute(_SUBMISSION, [uuid4().hex, assignment, entry.student, timestamp])
        (submission,) = database.execute(_SUBMISSION_ID, [assignment, entry.student]).fetchone()
        database.execute(_WORK, [uuid4().hex, notebook, submission])
        return database.execute(_WORK_ID, [notebook, submission]).fetchone()[0]


def is_blank(answer: str, handed_out: str) -> bool:
    return answer.strip() in ("", handed_out.strip())


def _marked_texts(record: Record) -> Mapping[str, str]:
    return {**record.answers, **{mark.test_id: mark.code for mark in record.result.marks}}
