"""A tiny course of ordinary nbgrader stages, for tests of what happens around grading."""

import csv
import io
import json

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from seqlab.checks.verdict import Verdict
from seqlab_autograder.cli.main import main
from seqlab_autograder.course.folders import CONFIG, Course
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.course.registration import register_stage
from seqlab_autograder.grading.job import Job
from seqlab_autograder.grading.records import Record, write_record
from seqlab_autograder.grading.submissions import read_submission, read_timestamp
from seqlab_autograder.grading.writer import Entry, Writer
from seqlab_autograder.results import Mark, Result
from seqlab_autograder.term.collecting.collect import collect
from seqlab_autograder.zips import zipped

STAGE, NEXT_STAGE = "01_sums", "02_products"
_EXERCISES = {STAGE: ("add", "subtract"), NEXT_STAGE: ("multiply", "divide")}
_SOLUTION = "### BEGIN SOLUTION\n    return a\n    ### END SOLUTION"


def tiny_course(folder):
    """Each stage has two exercises of 4 points and a written question of 2."""
    course = Course(folder)
    course.private.mkdir(parents=True)
    course.secret_file.write_text("not secret")
    (folder / CONFIG).write_text("c = get_config()\n")
    for stage in _EXERCISES:
        (folder / "source" / stage).mkdir(parents=True)
        written = "### BEGIN SOLUTION\nBecause.\n### END SOLUTION"
        (folder / "source" / stage / f"{stage}.ipynb").write_bytes(work(_SOLUTION, stage, written))
    return course


def work(body="return 1", stage=STAGE, written="Because."):
    """A notebook of the stage whose functions all have this body."""
    cells = [new_markdown_cell(f"# The stage {stage}")]
    for name in _EXERCISES[stage]:
        cells += [
            new_code_cell(f"def {name}(a):\n    {body}", **_graded(name, solution=True)),
            new_code_cell(f"assert {name}(1) == 1", **_graded(f"test_{name}", points=4)),
        ]
    cells.append(new_markdown_cell(written, **_graded("written_why", solution=True, points=2)))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return json.dumps(new_notebook(cells=cells, metadata={"kernelspec": kernel})).encode()


def _graded(grade_id, solution=False, **points):
    marks = {"grade_id": grade_id, "solution": solution, "grade": bool(points), **points}
    return {"metadata": {"nbgrader": marks | {"locked": not solution, "schema_version": 3}}}


def collect_files(course, files, stage=STAGE, roster=None):
    """Collect a zip of these files, with a roster given as text."""
    download, sheet = course.root.parent / "download.zip", course.root.parent / "roster.csv"
    download.write_bytes(zipped(files))
    if roster:
        sheet.write_text(roster, encoding="utf-8")
    return collect(course, stage, download, sheet if roster else None)


def filed(course, stage=STAGE):
    """What is to be graded, by student."""
    return {
        student: (course.submitted(student, stage) / f"{stage}.ipynb").read_bytes()
        for student in course.students(stage)
    }


def record_grading(course, student, outcomes, stage=STAGE, attention="", written="", code=""):
    """Record, as the grader would, a verdict or a status for each exercise."""
    if not Writer(course, stage).knows(read_outline(course, stage)):
        register_stage(course, stage)
    marks = []
    for name, outcome in zip(_EXERCISES[stage], outcomes):
        verdict = outcome if isinstance(outcome, Verdict) else Verdict(name, outcome)
        marks.append(Mark(f"test_{name}", 4.0 * verdict.passed, 4.0, verdict, code))
    folder = course.submitted(student, stage)
    key = read_submission(folder).key(Job.of(course, stage).digest)
    record = Record(key, True, Result(stage, tuple(marks), (), attention), {"written_why": written})
    write_record(course, student, record)
    Writer(course, stage).write([Entry(student, read_timestamp(folder), record)])


def write_policy(course, text):
    (course.root / "policy.ini").write_text(text, encoding="utf-8")


def seqlab(course, *arguments):
    return main([*map(str, arguments), "--course", str(course.root)])


def rows_of(text, separator=","):
    return list(csv.DictReader(io.StringIO(text), delimiter=separator))
