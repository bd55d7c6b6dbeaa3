"""What Canvas and Moodle would give an instructor for the simulated class."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from seqlab.wording import number
from seqlab_autograder.course.folders import Course
from seqlab_autograder.simulation.classroom import CLASS, SimulatedStudent
from seqlab_autograder.simulation.notebooks import simulate_submission
from seqlab_autograder.term.tables import csv_text
from seqlab_autograder.zips import zipped


def uploads(course: Course, stage: str, student: SimulatedStudent) -> dict[str, bytes]:
    """The files that a student hands in, in order."""
    work = simulate_submission(course, stage, student.kind, student.number)
    match student.habit:
        case "absent":
            return {}
        case "prints":
            return {f"{stage}.pdf": b"%PDF-1.4\n% A stand-in for a notebook that was printed.\n"}
        case "renames":
            return {f"Copy of {stage} (1).ipynb": work}
        case "adds .txt":
            return {f"{stage}.ipynb.txt": work}
        case "tries twice":
            first = simulate_submission(course, stage, "mixed", student.number)
            return {f"{stage}.ipynb": first, f"{stage}-1.ipynb": work}
        case "zips":
            untouched = simulate_submission(course, stage, "blank", student.number)
            folder = {
                f"{stage}/{stage}.ipynb": work,
                f"{stage}/.ipynb_checkpoints/{stage}-checkpoint.ipynb": untouched,
                f"__MACOSX/{stage}/._{stage}.ipynb": b"\0\5\26\7",
            }
            return {"homework.zip": zipped(folder)}
    return {f"{stage}.ipynb": work}


def canvas_download(course: Course, stage: str) -> bytes:
    files = {}
    for student in CLASS:
        late = "_LATE" if student.habit == "late" else ""
        prefix = f"{student.login}simulated{late}_{_canvas_id(student)}"
        for index, (name, data) in enumerate(uploads(course, stage, student).items()):
            files[f"{prefix}_{90_000 + 10 * student.number + index}_{name}"] = data
    return zipped(files)


def canvas_gradebook(points: Mapping[str, float]) -> str:
    """With an empty column for each stage, and others that must be left alone."""
    columns = [f"{stage} ({id})" for id, stage in enumerate(points, 501)]
    header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Quiz (500)"]
    possible = ["    Points Possible", "", "", "", "", "5.00"]
    rows = [
        [*header, *columns, "Current Score"],
        [*possible, *(f"{most:.2f}" for most in points.values()), "(read only)"],
    ]
    for student in CLASS:
        name = ", ".join(reversed(student.name.split()))
        identity = [name, _canvas_id(student), f"{student.number:07}", student.login, "Simulated"]
        rows.append([*identity, "4.00", *[""] * len(columns), "80.00"])
    return csv_text(rows)


def moodle_download(course: Course, stage: str) -> bytes:
    return zipped(
        {
            f"{student.name}_{_participant(course, stage, student)}_assignsubmission_file/{n}": data
            for student in CLASS
            for n, data in uploads(course, stage, student).items()
        }
    )


def moodle_worksheet(course: Course, stage: str, most: float, due: datetime) -> str:
    rows: list[Sequence[str]] = [
        (
            "Identifier", "Full name", "Email address", "Status", "Grade", "Maximum grade",
            "Grade can be changed", "Last modified (submission)", "Last modified (grade)",
            "Feedback comments",
        )
    ]  # fmt: skip
    for student in CLASS:
        when = due + timedelta(hours=26 if student.habit == "late" else -student.number)
        status, time = "Submitted for grading", f"{when:%A, %d %B %Y, %I:%M %p}"
        if student.habit == "absent":
            status, time = "No submission", ""
        who = f"Participant {_participant(course, stage, student)}", student.name, student.email
        rows.append((*who, status, "", number(most), "Yes", time, "", ""))
    return csv_text(rows)


def _canvas_id(student: SimulatedStudent) -> str:
    return str(4_100 + student.number)


def _participant(course: Course, stage: str, student: SimulatedStudent) -> int:
    return 100 * (1 + course.stages().index(stage)) + student.number
