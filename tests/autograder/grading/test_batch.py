import json
import os
import shutil
from datetime import UTC, datetime

import pytest
from courses import (
    STAGE,
    automatic_marks,
    cell_named,
    editing,
    hand_in,
    hand_in_class,
    mark_by_hand,
    own_exercise,
)

from seqlab.errors import SeqlabError
from seqlab_autograder.cli.main import main
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.grading import job, local, worker
from seqlab_autograder.grading.batch import awaiting, grade_stage
from seqlab_autograder.grading.gradebook import open_gradebook
from seqlab_autograder.grading.records import read_result
from seqlab_autograder.grading.scores import read_scores
from seqlab_autograder.running import confinement
from seqlab_autograder.simulation.notebooks import simulate_submission


@pytest.fixture
def written(course):
    return read_outline(course, STAGE).of_kind("written")[0].id


def grade(course, **options):
    return grade_stage(course, STAGE, jobs=1, **options)


def dates(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def test_nbgrader_reads_the_marks_that_we_write(course, written):
    right, blank = hand_in_class(course, ["right", "blank"])
    (course.submitted(right, STAGE) / "timestamp.txt").write_text("2027-02-12 17:00:00 -0500")
    grade(course)
    with open_gradebook(course) as gradebook:
        full, empty = (gradebook.find_submission(STAGE, name) for name in (right, blank))
        assert full.code_score == full.max_code_score > 0
        assert full.needs_manual_grade and full.timestamp == datetime(2027, 2, 12, 22)
        assert empty.score == 0 and not empty.needs_manual_grade
        assert gradebook.find_comment(written, STAGE, STAGE, blank).comment == "No response."
        gradebook.grant_extension(STAGE, right, days=2)
    scores = read_scores(course, STAGE)[right]
    assert scores.timestamp == datetime(2027, 2, 12, 22, tzinfo=UTC)
    assert scores.extension.total_seconds() == 2 * 24 * 3600


def test_only_changed_work_is_graded_again_and_no_submission_is_touched(course):
    first, second = hand_in_class(course, ["right", "blank"])
    submitted = dates(course.root / "submitted")
    assert awaiting(course, STAGE) == [first, second]
    assert grade(course).graded == 2
    made = dates(course.root / "autograded") | dates(course.root / "feedback")
    assert (grade(course).unchanged, awaiting(course, STAGE)) == (2, [])
    assert dates(course.root / "autograded") | dates(course.root / "feedback") == made
    assert dates(course.root / "submitted") == submitted

    hand_in(course, first, STAGE, simulate_submission(course, STAGE, "blank", 9))
    assert awaiting(course, STAGE) == [first]
    assert grade(course).graded == 1
    assert set(automatic_marks(course)[first].values()) == {0}


def test_new_checks_or_a_new_secret_regrade_and_new_prose_does_not(course, monkeypatch):
    students = hand_in_class(course, ["blank"])
    grade(course)
    with editing(course.source(STAGE)) as notebook:
        notebook["cells"][0]["source"] = "# In our own words"
    assert awaiting(course, STAGE) == []
    with monkeypatch.context() as patch:
        patch.setattr(job, "checks_digest", lambda stage: "mended")
        assert awaiting(course, STAGE) == []  # the marks stand until `grade` is run
        assert grade(course).graded == 1
    course.secret_file.write_text("another")
    assert awaiting(course, STAGE) == students


def test_an_exercise_is_added_mended_and_dropped_after_work_is_in(course, written):
    (student,) = hand_in_class(course, ["right"])
    grade(course)
    mark_by_hand(course, student, written, points=1.5, comment="Well put.")
    with editing(course.submitted(student, STAGE) / f"{STAGE}.ipynb") as notebook:
        notebook["cells"].append(own_exercise()[0])
    original = course.source(STAGE).read_bytes()

    for added, points in ((own_exercise(expected=5), 0), (own_exercise(), 2), ([], None)):
        course.source(STAGE).write_bytes(original)
        with editing(course.source(STAGE)) as notebook:
            notebook["cells"] += added
        assert grade(course).graded == 1
        assert automatic_marks(course)[student].get("test_double") == points
        assert "for our eyes only" not in course.feedback(student, STAGE).read_text("utf-8")
        scores = read_scores(course, STAGE)[student]
        assert (scores.grades[written].manual, scores.comments) == (1.5, {written: "Well put."})
        assert not scores.grades[written].needs_marking
    assert len(list((course.private / "backups").iterdir())) == 1


def test_a_manual_mark_survives_a_new_answer_and_asks_for_a_second_look(course, written):
    (student,) = hand_in_class(course, ["right"])
    grade(course)
    mark_by_hand(course, student, written, points=1)
    mark_by_hand(course, student, "test_viterbi", points=0.5)
    with editing(course.submitted(student, STAGE) / f"{STAGE}.ipynb") as notebook:
        cell_named(notebook, written)["source"] = "On second thoughts."
    grade(course)
    grades = read_scores(course, STAGE)[student].grades
    assert (grades[written].points, grades[written].needs_marking) == (1, True)
    assert (grades["test_viterbi"].points, grades["test_viterbi"].needs_marking) == (0.5, False)


def test_what_cannot_be_graded_is_flagged_until_it_is_mended(course, capsys):
    whole = simulate_submission(course, STAGE, "right", 0)
    hand_in(course, "cut", STAGE, whole[:50])
    hand_in(course, "pdf", STAGE, b"%PDF-1.7", name="work\x1b[2J.pdf")
    hand_in(course, "whole", STAGE, whole)
    assert main(["grade", STAGE, "--course", str(course.root), "--jobs", "1"]) == 0
    printed = capsys.readouterr().out
    assert "Needs your attention (2)" in printed and "\x1b" not in printed
    scores = read_scores(course, STAGE)
    assert [name for name in scores if scores[name].flagged] == ["cut", "pdf"]
    assert all(grade.needs_marking for grade in scores["cut"].grades.values())
    assert "No mark yet" in course.feedback("cut", STAGE).read_text("utf-8")

    hand_in(course, "cut", STAGE, whole)
    assert list(grade(course).attention) == ["pdf"]
    assert read_scores(course, STAGE)["cut"] == scores["whole"]

    for cell in scores["pdf"].grades:
        mark_by_hand(course, "pdf", cell, points=1)
    assert grade(course).attention == {}
    assert "No mark yet" not in course.feedback("pdf", STAGE).read_text("utf-8")


def test_a_folder_name_in_another_encoding_does_not_stop_the_class(course):
    (student,) = hand_in_class(course, ["blank"])
    hand_in(course, os.fsdecode(b"stud\xe9nt"), STAGE, b"{}")
    assert "rename it" in grade(course).attention.popitem()[1]
    assert list(automatic_marks(course)) == [student]


def test_a_fault_in_the_grader_is_one_students_and_is_retried(course, monkeypatch):
    (student,) = hand_in_class(course, ["blank"])
    with monkeypatch.context() as patch:
        patch.setattr(worker, "examine", lambda *_, **__: 1 / 0)
        assert "ZeroDivisionError" in grade(course).attention[student]
    assert read_scores(course, STAGE)[student].flagged
    assert grade(course).attention == {}
    assert not read_scores(course, STAGE)[student].flagged


def test_without_confinement_grading_needs_no_sandbox(course, monkeypatch, capsys):
    (student,) = hand_in_class(course, ["right"])
    command = ["grade", STAGE, "--course", str(course.root)]

    def refuse(*_):
        raise SeqlabError("it needs Linux")

    with monkeypatch.context() as patch:
        patch.setattr(confinement, "launch", refuse)
        patch.setattr(local, "why_unavailable", lambda: "it needs Linux")
        assert main(command) == 1
        assert "--no-sandbox" in capsys.readouterr().err
        assert read_result(course, student, STAGE) is None
        assert main([*command, "--no-sandbox"]) == 0
    unconfined = automatic_marks(course)
    assert grade(course).graded == 1  # a mark from an unconfined run is not taken on trust
    assert automatic_marks(course) == unconfined


def test_a_lost_gradebook_and_lost_pages_are_made_again_without_grading(course):
    (student,) = hand_in_class(course, ["mixed"])
    grade(course)
    marks, page = automatic_marks(course), course.feedback(student, STAGE).read_bytes()
    course.gradebook.unlink()
    shutil.rmtree(course.root / "feedback")
    assert grade(course).graded == 0
    assert (automatic_marks(course), course.feedback(student, STAGE).read_bytes()) == (marks, page)


def test_a_damaged_record_is_regraded_and_a_later_one_refused(course):
    (student,) = hand_in_class(course, ["blank"])
    grade(course)
    (record,) = (course.private / "results").rglob("*.json")
    record.write_text('{"version": 1, "ke')
    assert grade(course).graded == 1
    record.write_text(json.dumps({"version": 2}))
    with pytest.raises(SeqlabError, match="upgrade seqlab"):
        read_result(course, student, STAGE)
