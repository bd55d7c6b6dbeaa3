"""Cheap courses for tests: each kind is made once a process, and then copied."""

import atexit
import json
import shutil
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from nbformat.v4 import new_code_cell

from seqlab_autograder.course.creation import init_course
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.release import release_stage
from seqlab_autograder.grading.gradebook import open_gradebook
from seqlab_autograder.grading.scores import read_scores
from seqlab_autograder.simulation.notebooks import simulate_submission

STAGE = "02_viterbi"


def make_course(folder, stages=(STAGE,)):
    """A course in `folder` with the stages released and nothing handed in."""
    shutil.copytree(_template(tuple(stages)), folder, symlinks=True, dirs_exist_ok=True)
    return Course.open(Path(folder))


@cache
def _template(stages):
    scratch = tempfile.mkdtemp(prefix="seqlab-test-")
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    course = init_course(Path(scratch) / "course", stages=stages)
    # Copies share one corpus, and so the grader's warm process, which takes a second to start.
    course.corpus.symlink_to(course.corpus.rename(Path(scratch) / "corpus"))
    for stage in stages:
        release_stage(course, stage)
    return course.root


def hand_in(course, student, stage, content, name=None, timestamp=None):
    """Put a file in the student's folder and return its path. `content` is bytes or JSON."""
    path = course.submitted(student, stage) / (name or f"{stage}.ipynb")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    if timestamp:
        (course.submitted(student, stage) / "timestamp.txt").write_text(str(timestamp))
    return path


def hand_in_class(course, kinds, stage=STAGE):
    """Simulated students `student01`, ..., each of a kind: right, mixed or blank."""
    students = [f"student{number:02}" for number in range(1, len(kinds) + 1)]
    for seed, (student, kind) in enumerate(zip(students, kinds)):
        hand_in(course, student, stage, simulate_submission(course, stage, kind, seed))
    return students


def automatic_marks(course, stage=STAGE):
    """The gradebook's automatic score for each student and cell."""
    return {
        student: {cell: grade.auto for cell, grade in scores.grades.items()}
        for student, scores in read_scores(course, stage).items()
    }


def mark_by_hand(course, student, cell, points=None, comment=None, stage=STAGE):
    """Do to the gradebook what the formgrader does."""
    with open_gradebook(course) as gradebook:
        if points is not None:
            grade = gradebook.find_grade(cell, stage, stage, student)
            grade.manual_score, grade.needs_manual_grade = points, False
        if comment is not None:
            gradebook.find_comment(cell, stage, stage, student).manual_comment = comment
        gradebook.db.commit()


def files(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in found}


@contextmanager
def editing(path):
    """Yield a notebook as JSON, and save it afterwards."""
    notebook = json.loads(path.read_bytes())
    yield notebook
    path.write_text(json.dumps(notebook), encoding="utf-8")


def cell_named(notebook, grade_id):
    (cell,) = (
        cell
        for cell in notebook["cells"]
        if cell["metadata"].get("nbgrader", {}).get("grade_id") == grade_id
    )
    return cell


def own_exercise(expected=4):
    """An answer cell and an ordinary nbgrader test, as an instructor would add them."""

    def cell(source, **marks):
        flags = {"grade": False, "solution": False, "locked": False, "task": False}
        return new_code_cell(source, metadata={"nbgrader": flags | marks | {"schema_version": 3}})

    answer = "def double(n):\n    ### BEGIN SOLUTION\n    return 2 * n\n    ### END SOLUTION"
    test = (
        "assert double(0) == 0\n### BEGIN HIDDEN TESTS\n"
        f"assert double(2) == {expected}  # for our eyes only\n### END HIDDEN TESTS"
    )
    return [
        cell(answer, grade_id="double", solution=True),
        cell(test, grade_id="test_double", grade=True, locked=True, points=2),
    ]
