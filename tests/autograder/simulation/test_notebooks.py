import json

import nbformat
import pytest
from courses import STAGE, cell_named, hand_in_class, make_course

from seqlab_autograder.grading.batch import grade_stage
from seqlab_autograder.grading.records import read_result
from seqlab_autograder.simulation.notebooks import simulate_submission


@pytest.fixture
def course(tmp_path):
    return make_course(tmp_path / "course")


def test_a_seed_gives_one_valid_notebook_and_no_other_seed_gives_it(course):
    notebooks = [simulate_submission(course, STAGE, "right", seed) for seed in range(10)]
    assert simulate_submission(course, STAGE, "right", 0) == notebooks[0]
    assert len({cell_named(json.loads(each), "viterbi")["source"] for each in notebooks}) == 10
    nbformat.validate(json.loads(notebooks[0]))


def test_each_kind_earns_what_its_name_says(course):
    kinds = ["right", "mixed"] * 3 + ["blank"]
    students = hand_in_class(course, kinds)
    grade_stage(course, STAGE, jobs=1)
    for student, kind in zip(students, kinds):
        statuses = {mark.verdict.status for mark in read_result(course, student, STAGE).marks}
        expected = {"right": {"right"}, "mixed": {"right", "wrong"}, "blank": {"not started"}}
        assert statuses == expected[kind]
