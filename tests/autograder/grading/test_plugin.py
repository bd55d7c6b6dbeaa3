"""nbgrader's own commands in a seqlab course, with our engine on and off."""

import csv
import json
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

from courses import (
    STAGE,
    automatic_marks,
    editing,
    files,
    hand_in,
    hand_in_class,
    mark_by_hand,
    own_exercise,
)
from nbformat.v4 import new_notebook
from nbgrader.apps import NbGraderAPI
from nbgrader.coursedir import CourseDirectory
from nbgrader.plugins import CsvExportPlugin
from nbgrader.utils import temp_attrs
from traitlets.config.loader import PyFileConfigLoader

from seqlab_autograder.course.creation import ENGINE_LINE
from seqlab_autograder.course.folders import CONFIG, Course
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.course.release import release_stage
from seqlab_autograder.grading.batch import grade_stage
from seqlab_autograder.grading.feedback import refresh_feedback
from seqlab_autograder.grading.records import read_result
from seqlab_autograder.grading.scores import read_scores
from seqlab_autograder.simulation.notebooks import simulate_submission


def formgrader(course):
    """What the formgrader's buttons and lists call."""
    config = PyFileConfigLoader(CONFIG, str(course.root)).load_config()
    config.Exchange.root = str(course.root.parent / "exchange")
    config.Exchange.cache = str(course.root.parent / "cache")
    (course.root.parent / "exchange").mkdir(exist_ok=True)
    return NbGraderAPI(CourseDirectory(config=config), config=config)


def nbgrader(course, *arguments):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=course.root, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def succeeds(outcome):
    assert outcome["success"], outcome


def test_nbgrader_autograde_agrees_with_seqlab_grade(course, tmp_path):
    hand_in_class(course, ["mixed", "blank"])
    right = simulate_submission(course, STAGE, "right", 0)
    hand_in(course, "renamed", STAGE, b"\xef\xbb\xbf" + right, name="mine.ipynb")
    hand_in(course, "cut", STAGE, right[:50], timestamp="2027-02-12 17:00:00.000000 UTC")
    twin = Course.open(shutil.copytree(course.root, tmp_path / "twin", symlinks=True))
    nbgrader(course, "autograde", STAGE)
    grade_stage(twin, STAGE, jobs=1)
    assert read_scores(course, STAGE) == read_scores(twin, STAGE)
    assert automatic_marks(course)["renamed"]["test_viterbi"] > 0
    assert files(course.root / "feedback") == files(twin.root / "feedback")
    assert grade_stage(course, STAGE, jobs=1).unchanged == 3


def test_the_formgrader_and_nbgraders_export_see_what_seqlab_graded(course, tmp_path):
    students = hand_in_class(course, ["right", "mixed"])
    (course.submitted(students[0], STAGE) / "timestamp.txt").write_text("2027-02-12 17:00:00 UTC")
    grade_stage(course, STAGE, jobs=1)
    earned = {
        name: sum(mark.points for mark in read_result(course, name, STAGE).marks)
        for name in students
    }
    api = formgrader(course)
    assert api.get_autograded_students(STAGE) == set(students)
    assert {row["student"]: row["score"] for row in api.get_submissions(STAGE)} == earned
    with api.gradebook as gradebook:
        CsvExportPlugin(to=str(tmp_path / "marks.csv")).export(gradebook)
    rows = csv.DictReader((tmp_path / "marks.csv").read_text().splitlines())
    assert {row["student_id"]: float(row["score"]) for row in rows} == earned


def test_a_round_through_the_exchange_and_the_formgraders_buttons(course, tmp_path):
    api, handout = formgrader(course), files(course.release(STAGE))
    succeeds(api.generate_assignment(STAGE))
    assert files(course.release(STAGE)) == handout
    succeeds(api.release_assignment(STAGE))

    home = tmp_path / "home"
    home.mkdir()
    with chdir(home), temp_attrs(api.coursedir, assignment_id=STAGE):
        as_student = {"coursedir": api.coursedir, "authenticator": api.authenticator, "parent": api}
        api.exchange.FetchAssignment(**as_student).start()
        assert files(home / STAGE) == handout
        work = simulate_submission(course, STAGE, "right", 0)
        (home / STAGE / f"{STAGE}.ipynb").write_bytes(work)
        api.exchange.Submit(**as_student).start()
    succeeds(api.collect(STAGE))
    (student,) = course.students(STAGE)

    succeeds(api.autograde(STAGE, student))
    written = read_outline(course, STAGE).of_kind("written")[0].id
    mark_by_hand(course, student, written, points=1, comment="Well put.")
    succeeds(api.generate_feedback(STAGE))
    theirs = files(course.root / "feedback")
    refresh_feedback(course, STAGE)
    page = course.feedback(student, STAGE).read_bytes()
    assert page in theirs.values() and b"Well put." in page

    shutil.rmtree(course.root / "feedback")
    grade_stage(course, STAGE, jobs=1)
    succeeds(api.release_feedback(STAGE))
    assert page in files(tmp_path / "exchange").values()


def test_with_the_engine_off_stock_nbgrader_gives_the_same_marks(course, tmp_path):
    with editing(course.source(STAGE)) as notebook:
        notebook["cells"] = [
            c for c in notebook["cells"] if "show" not in c["metadata"].get("tags", ())
        ]
        notebook["cells"] += own_exercise(expected=5)
    release_stage(course, STAGE)
    students = hand_in_class(course, ["right", "mixed", "blank"])
    twin = Course.open(shutil.copytree(course.root, tmp_path / "twin", symlinks=True))
    grade_stage(twin, STAGE, jobs=1)

    config = course.root / CONFIG
    config.write_text(config.read_text().replace(ENGINE_LINE, ""))
    for student in students:
        succeeds(formgrader(course).autograde(STAGE, student))
    assert read_result(course, students[0], STAGE) is None  # our engine had no part in it
    assert read_scores(course, STAGE) == read_scores(twin, STAGE)

    succeeds(formgrader(course).generate_feedback(STAGE, students[1]))
    page = course.feedback(students[1], STAGE).read_text(encoding="utf-8")
    assert "is not right yet" in page
    assert "hidden_tests" not in page and "for our eyes only" not in page


def test_an_assignment_that_is_not_a_stage_goes_nbgraders_way(course):
    notebook = new_notebook(cells=own_exercise())
    (course.root / "source" / "quiz").mkdir()
    (course.root / "source" / "quiz" / "part1.ipynb").write_text(json.dumps(notebook))
    hand_in(course, "student", "quiz", notebook, name="part1.ipynb")
    api = formgrader(course)
    succeeds(api.generate_assignment("quiz"))
    assert list(files(course.release("quiz"))) == [Path("part1.ipynb")]
    succeeds(api.autograde("quiz", "student"))
    assert api.get_submission("quiz", "student")["score"] == 2
