import re

from courses import STAGE, hand_in_class
from mirror import mirror_folder
from notebook_cells import run_cells

from seqlab.corpus import load_corpus
from seqlab_autograder.course.creation import init_course
from seqlab_autograder.course.release import release_stage
from seqlab_autograder.grading.batch import grade_stage
from seqlab_autograder.grading.records import read_result


def test_a_stage_runs_draws_and_is_graded_on_a_greek_treebank(tmp_path, capsys):
    course = init_course(tmp_path / "το μάθημα", mirror_folder("ud-greek-gud"), [STAGE])
    run_cells(course.source(STAGE))
    output = capsys.readouterr().out
    assert "image/png" in output
    assert re.search("[α-ω]{5}", output)
    assert "waits for" not in output

    handout = release_stage(course, STAGE).folder
    assert "Greek" in load_corpus(folder=handout / "corpus").title
    (student,) = hand_in_class(course, ["right"])
    grade_stage(course, STAGE)
    assert {mark.verdict.passed for mark in read_result(course, student, STAGE).marks} == {True}
