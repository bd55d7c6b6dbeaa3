"""Marks as a new file: CSV or JSON, or in the columns that Canvas or Moodle imports."""

import html
import json
import re
from collections.abc import Sequence

from seqlab.wording import number
from seqlab_autograder.term.marks.standing import StageMarks, Standing, Status
from seqlab_autograder.term.students.person import Person, participant_kind
from seqlab_autograder.term.tables import csv_text

JSON_VERSION = 1
_COLUMNS = (
    "student_id", "name", "email", "stage", "status", "score", "max_score", "late_penalty",
    "handed_in", "note",
)  # fmt: skip


def as_csv(stages: Sequence[StageMarks]) -> str:
    rows = [_fields(marks, each).values() for marks in stages for each in marks.standings]
    cells = [[v if isinstance(v, str) else number(v) for v in row] for row in rows]
    return csv_text([_COLUMNS, *cells])


def as_json(stages: Sequence[StageMarks]) -> str:
    records = [
        {**_fields(marks, standing), "exercises": _exercises(standing)}
        for marks in stages
        for standing in marks.standings
    ]
    stored = {"version": JSON_VERSION, "marks": records}
    return json.dumps(stored, indent=1, ensure_ascii=False) + "\n"


def as_canvas(stages: Sequence[StageMarks]) -> str:
    students = {each.student.id: each.student for marks in stages for each in marks.standings}
    totals = [{each.student.id: each.total for each in marks.standings} for marks in stages]
    header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    rows = [
        [*header, *(marks.stage for marks in stages)],
        ["    Points Possible", "", "", "", "", *(number(marks.max_total) for marks in stages)],
    ]
    for id, student in sorted(students.items()):
        rows.append([*_for_canvas(student), *(number(by_id.get(id)) for by_id in totals)])
    return csv_text(rows)


def unknown_to_canvas(stages: Sequence[StageMarks]) -> list[str]:
    students = (each.student for marks in stages for each in marks.standings)
    return sorted({student.id for student in students if not any(_for_canvas(student)[1:4])})


def as_moodle(marks: StageMarks) -> str:
    header = [
        "Identifier", "Full name", "Email address", "Grade", "Maximum grade",
        "Last modified (grade)", "Feedback comments",
    ]  # fmt: skip
    rows = [header]
    for standing in marks.standings:
        student = standing.student
        participant = student.keys.get(participant_kind(marks.stage))
        identity = [
            f"Participant {participant}" if participant else "",
            student.name,
            student.email,
        ]
        grades = [number(standing.total), number(marks.max_total)]
        rows.append([*identity, *grades, "-", moodle_comment(standing)])
    return csv_text(rows)


def moodle_comment(standing: Standing, present: str = "") -> str:
    """Our note, where there is room for it or an older one to replace. Moodle shows it as HTML."""
    note = standing.note if standing.score else ""
    if standing.status is Status.ATTENTION:
        note = "This could not be graded automatically; the instructor will look at it."
    ours = f"[seqlab: {html.escape(note, quote=False)}]" if note else ""
    return re.sub(r"\[seqlab: [^]]*]", lambda _: ours, present) if present.strip() else ours


def _fields(marks: StageMarks, standing: Standing) -> dict[str, str | float | None]:
    student, score = standing.student, standing.score
    when = score.handed_in.isoformat(timespec="seconds") if score and score.handed_in else ""
    values = (
        student.id, student.name, student.email, marks.stage, standing.status.value,
        standing.total, marks.max_total, score.penalty if score else None, when, standing.note,
    )  # fmt: skip
    return dict(zip(_COLUMNS, values, strict=True))


def _exercises(standing: Standing) -> dict[str, dict[str, float | None]]:
    parts = standing.score.parts if standing.score else {}
    return {
        cell: {
            "score": None if part.needs_marking else round(part.points, 2),
            "max_score": part.max_points,
        }
        for cell, part in parts.items()
    }


def _for_canvas(student: Person) -> list[str]:
    keys = student.keys
    sis = keys.get("sis") or keys.get("id", "")
    login = keys.get("login") or keys.get("folder", "")
    return [student.name or student.id, keys.get("canvas", ""), sis, login, student.section]
