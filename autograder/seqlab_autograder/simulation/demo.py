"""`seqlab demo`: an instructor's whole round, on the simulated class."""

import shutil
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from filelock import FileLock, Timeout

from seqlab.atomic import write_atomically
from seqlab.errors import SeqlabError
from seqlab.wording import counted, number, table
from seqlab_autograder.course.creation import init_course
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.release import release_stage
from seqlab_autograder.grading.batch import grade_stage
from seqlab_autograder.resources import stage_names, stage_notebook
from seqlab_autograder.running.confinement import why_unavailable
from seqlab_autograder.simulation.classroom import CLASS
from seqlab_autograder.simulation.downloads import canvas_download, canvas_gradebook
from seqlab_autograder.term.collecting.account import save_account
from seqlab_autograder.term.collecting.collect import collect
from seqlab_autograder.term.marks.export import export_marks
from seqlab_autograder.term.marks.returning import write_feedback_zip
from seqlab_autograder.term.marks.scoring import read_scoring
from seqlab_autograder.term.marks.standing import StageMarks, Standing, Status, stage_marks
from seqlab_autograder.term.report.page import write_report

_MARKER = ".seqlab-demo"
_COURSE, _DOWNLOADS, _UPLOADS = _OWN = ("course", "downloads", "uploads")
_DUE = "2026-02-13 17:00"

Tell = Callable[[str], object]


def run_demo(folder: Path, stages: Sequence[str], tell: Tell) -> None:
    stages = sorted(set(stages)) or stage_names()
    for stage in stages:
        stage_notebook(stage)
    _claim(folder)
    try:
        with FileLock(folder / f"{_MARKER}.lock", blocking=False):
            _clear(folder)
            _run(folder, stages, tell)
    except Timeout:
        raise SeqlabError(f"Another demo is running in {folder}: wait, or name another.") from None


def _claim(folder: Path) -> None:
    if folder.exists() and not (folder / _MARKER).is_file() and any(folder.iterdir()):
        raise SeqlabError(
            f"{folder} holds files that are not a demo's: name a new or empty folder."
        )
    write_atomically(folder / _MARKER, f"`seqlab demo` replaces {', '.join(_OWN)} here.\n")


def _clear(folder: Path) -> None:
    """Remove the last demo, unless its course has since been put to real use."""
    simulated = {student.login for student in CLASS}
    for student in sorted((folder / _COURSE / "submitted").glob("*/")):
        if student.name not in simulated:
            raise SeqlabError(f"{student} is not the demo's own work: name another folder.")
    for name in _OWN:
        if (folder / name).exists():
            shutil.rmtree(folder / name)


def _run(folder: Path, stages: Sequence[str], tell: Tell) -> None:
    tell(f"A course of {counted(len(stages), 'stage')} and {len(CLASS)} simulated students.")
    course = init_course(folder / _COURSE, stages=stages, tell=tell)
    if obstacle := why_unavailable():
        tell(f"The simulated notebooks are seqlab's own, so they run unconfined here: {obstacle}")
    sheet = folder / _DOWNLOADS / "gradebook.csv"
    points = {stage: sum(read_scoring(course, stage).worth.values()) for stage in stages}
    write_atomically(sheet, canvas_gradebook(points))
    marks = [_round(folder, course, stage, sheet, not obstacle, tell) for stage in stages]
    write_atomically(folder / _UPLOADS / sheet.name, export_marks(course, sheet=sheet).content())
    write_atomically(folder / _UPLOADS / "marks.csv", export_marks(course).content())
    tell(f"\n{_marks_table(marks)}\n\nWhere to look:\n{_places(folder, course, stages)}")


def _round(
    folder: Path, course: Course, stage: str, sheet: Path, confined: bool, tell: Tell
) -> StageMarks:
    release_stage(course, stage, _DUE)
    download = folder / _DOWNLOADS / f"{stage}.zip"
    write_atomically(download, canvas_download(course, stage))
    account = collect(course, stage, download, roster=sheet)
    save_account(course, account)
    began = time.monotonic()
    summary = grade_stage(course, stage, confined=confined)
    seconds = time.monotonic() - began
    marks = stage_marks(course, stage)
    write_feedback_zip(course, marks, folder / _UPLOADS / f"{stage}-feedback.zip")
    write_report(course, stage)
    tell(
        f"{stage}: released; {counted(len(account.lines), 'file')} collected from Canvas; "
        f"{counted(summary.graded, 'notebook')} graded in {seconds:.1f} s."
    )
    return marks


def _marks_table(stages: Sequence[StageMarks]) -> str:
    def cell(standing: Standing) -> str:
        return {Status.MISSING: "-", Status.ATTENTION: "!"}.get(
            standing.status, number(standing.total)
        )

    columns = [{each.student.id: cell(each) for each in marks.standings} for marks in stages]
    work = {"right": "right", "mixed": "partly wrong", "blank": "blank"}
    rows = [["student", "simulated work", *(marks.stage[:2] for marks in stages)]]
    for student in CLASS:
        habit = "" if student.habit == "tidy" else f", {student.habit}"
        unusable = {"prints": "a PDF, no notebook", "absent": "none"}
        did = unusable.get(student.habit, work[student.kind] + habit)
        rows.append([student.login, did, *(column[student.login] for column in columns)])
    rows.append(["", "points in all", *(number(marks.max_total) for marks in stages)])
    waiting = [number(_to_mark(marks)) for marks in stages]
    rows.append(["", "of those, to mark by hand", *waiting])
    return f"{table(rows)}\n(! needs attention, - nothing handed in: neither is exported as a zero)"


def _to_mark(marks: StageMarks) -> float:
    scores = [standing.score.parts.values() for standing in marks.standings if standing.score]
    return max((sum(p.max_points for p in parts if p.needs_marking) for parts in scores), default=0)


def _places(folder: Path, course: Course, stages: Sequence[str]) -> str:
    stage = stages[min(1, len(stages) - 1)]
    erring = next(student.login for student in CLASS if student.kind == "mixed")
    inside = {
        "a student's feedback": course.feedback(erring, stage),
        "the class report": course.reports / f"{stage}.html",
        "what students get": course.release(stage) / f"{stage}.ipynb",
    }
    places = {what: folder / _COURSE / p.relative_to(course.root) for what, p in inside.items()}
    places["the messy download"] = folder / _DOWNLOADS / f"{stage}.zip"
    places["the filled Canvas sheet"] = folder / _UPLOADS / "gradebook.csv"
    places["feedback to upload"] = folder / _UPLOADS / f"{stage}-feedback.zip"
    return table([["", what, str(path)] for what, path in places.items()])
