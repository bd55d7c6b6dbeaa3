from datetime import UTC, datetime

import pytest
from courses import STAGE, hand_in

from seqlab_autograder.grading import submissions
from seqlab_autograder.grading.batch import grade_stage
from seqlab_autograder.grading.records import read_result
from seqlab_autograder.grading.submissions import read_submission, read_timestamp
from seqlab_autograder.simulation.notebooks import simulate_submission

OWN_NAME = f"{STAGE}.ipynb"
SCRATCH = b'{"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}'


def graded(course, files):
    for seed, (name, kind) in enumerate(files.items()):
        content = SCRATCH if kind == "scratch" else simulate_submission(course, STAGE, kind, seed)
        hand_in(course, "student", STAGE, content, name=name)
    grade_stage(course, STAGE, jobs=1)
    return read_result(course, "student", STAGE)


@pytest.mark.parametrize(
    "files",
    [
        {f"Copy of {STAGE} (1).ipynb": "right"},
        {f"inner/{OWN_NAME}.txt": "right", f".ipynb_checkpoints/{OWN_NAME}": "blank"},
        {"mine.ipynb": "right", OWN_NAME: "blank", "Untitled.ipynb": "scratch"},
        {OWN_NAME: "right", "old.ipynb": "mixed"},
    ],
)
def test_the_work_is_found_by_its_content(course, files):
    result, name = graded(course, files), next(iter(files))
    assert result.marks and all(mark.verdict.passed for mark in result.marks)
    assert not result.attention
    assert any(name in repair for repair in result.repairs) == (name != OWN_NAME)


def test_two_differing_copies_are_left_to_the_instructor(course):
    result = graded(course, {"one.ipynb": "mixed", "two.ipynb": "right"})
    assert "one.ipynb, two.ipynb" in result.attention


def test_a_link_out_of_the_folder_is_not_followed(course):
    folder = course.submitted("student", STAGE)
    folder.mkdir(parents=True)
    (folder / OWN_NAME).symlink_to(course.source(STAGE))
    (folder / "submission_secret.txt").symlink_to(course.secret_file)
    result = graded(course, {})
    assert "link" in result.attention and not any(mark.points for mark in result.marks)
    assert [path.name for path in course.feedback("student", STAGE).parent.iterdir()] == [
        f"{STAGE}.html"
    ]


def test_a_folder_past_the_limits_is_not_read(tmp_path):
    with (tmp_path / OWN_NAME).open("wb") as file:
        file.truncate(submissions.MAX_BYTES + 1)
    assert "larger than" in read_submission(tmp_path).problem
    for number in range(submissions.MAX_FILES):
        (tmp_path / f"{number}.ipynb").touch()
    assert "more than" in read_submission(tmp_path).problem


@pytest.mark.parametrize(
    "text",
    [
        "2027-02-12 22:00:00.000000 UTC",
        "2027-02-12 22:00:00",
        "\ufeff2027-02-12T22:00:00Z\r\n",
        "2027-02-12 17:00:00.000000 -0500",
        "2027-02-12 17:00:00 America/New_York",
    ],
)
def test_a_timestamp_is_read_in_its_zone(tmp_path, text):
    (tmp_path / "timestamp.txt").write_text(text, encoding="utf-8")
    assert read_timestamp(tmp_path) == datetime(2027, 2, 12, 22, tzinfo=UTC)


@pytest.mark.parametrize("text", ["", "soon", "5", "01/02/2027 10:00", "2027-02-12 17:00 Atlantis"])
def test_an_uncertain_timestamp_is_no_timestamp(tmp_path, text, caplog):
    (tmp_path / "timestamp.txt").write_text(text)
    assert read_timestamp(tmp_path) is None
    assert "no known time" in caplog.text
