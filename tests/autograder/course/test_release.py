import json
import shutil
from datetime import datetime

import pytest
from courses import STAGE, cell_named, editing, make_course

from seqlab.checks import wire
from seqlab.errors import SeqlabError
from seqlab_autograder.cli.main import main
from seqlab_autograder.course.creation import init_course
from seqlab_autograder.course.folders import CONFIG
from seqlab_autograder.course.release import release_stage, spoilers
from seqlab_autograder.grading.gradebook import open_gradebook
from seqlab_autograder.term.policy import set_due
from seqlab_autograder.term.policy.file import FILE_NAME


@pytest.fixture
def course(tmp_path):
    return make_course(tmp_path / "course")


def handout_text(course):
    return (course.release(STAGE) / f"{STAGE}.ipynb").read_text(encoding="utf-8")


def test_the_due_time_reaches_the_gradebook_in_utc(course, capsys):
    due = ["--due", "2090-02-12 17:00 -0500"]
    assert main(["release", STAGE, "--course", str(course.root), *due]) == 0
    assert f"{STAGE}.zip" in capsys.readouterr().out
    with open_gradebook(course) as gradebook:
        assert gradebook.find_assignment(STAGE).duedate == datetime(2090, 2, 12, 22)


def test_releasing_again_gives_the_same_zip(course):
    before = course.release(STAGE).with_name(f"{STAGE}.zip").read_bytes()
    assert release_stage(course, STAGE).archive.read_bytes() == before


def test_release_warns_of_answers_to_a_stage_until_it_is_due(course):
    init_course(course.root, stages=["03_log_space"])

    def warnings():
        return [line for line in spoilers(course, "03_log_space") if STAGE in line]

    assert "no due time" in warnings()[0]
    set_due(course, STAGE, "2090-02-12 17:00")
    assert warnings()[0] in release_stage(course, "03_log_space").warnings
    assert "2090" in warnings()[0] and "follow_pointers" in warnings()[0]
    set_due(course, STAGE, "2020-02-12 17:00")
    assert warnings() == []
    with (course.root / FILE_NAME).open("a") as policy:
        policy.write(f"[extensions {STAGE}]\nstudent01 = 2091-01-01\n")
    assert "extension until" in warnings()[0]


def test_data_beside_the_source_goes_out_and_copies_of_the_answers_do_not(course):
    folder = course.source_folder(STAGE)
    (folder / "words.txt").write_text("some data")
    (folder / f"{STAGE}.pdf").write_bytes(b"%PDF")
    shutil.copy(course.source(STAGE), folder / "Untitled.ipynb")
    shutil.copy(course.source(STAGE), folder / "backup.txt")
    release = release_stage(course, STAGE)
    names = {path.name for path in release.folder.iterdir()}
    assert names == {f"{STAGE}.ipynb", "START_HERE.html", "corpus", "seqlab", "words.txt"}
    assert len(release.warnings) == 4


def test_the_courses_own_nbgrader_settings_shape_the_handout(course):
    with (course.root / CONFIG).open("a") as config:
        config.write('c.ClearSolutions.text_stub = "Answer below."\n')
    release_stage(course, STAGE)
    assert "Answer below." in handout_text(course)


def test_a_dropped_exercise_leaves_the_handouts_checks(course):
    with editing(course.source(STAGE)) as notebook:
        for name in ("greedy_path", "test_greedy_path"):
            notebook["cells"].remove(cell_named(notebook, name))
    checks = release_stage(course, STAGE).folder / "seqlab/checks/visible" / f"{STAGE}.json"
    names = [suite[0] for suite in wire.loads(checks.read_bytes())[1]]
    assert "viterbi" in names and "greedy_path" not in names


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("### END SOLUTION", "", "no end solution"),
        ('"grade_id": "greedy_path"', '"grade_id": "viterbi"', r"cell \d+: an earlier cell"),
        ('"grade_id": "greedy_path"', '"grade_id": "greedy path"', "greedy path"),
        ('"cells": [', '"cells": [[', "line 1: not a notebook"),
    ],
)
def test_a_broken_source_is_named_and_the_last_handout_stays(course, old, new, message):
    source, before = course.source(STAGE), handout_text(course)
    source.write_text(json.dumps(json.loads(source.read_bytes())).replace(old, new))
    with pytest.raises(SeqlabError, match=f"{STAGE}.ipynb.*{message}"):
        release_stage(course, STAGE)
    assert handout_text(course) == before
