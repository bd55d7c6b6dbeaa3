import json

import nbformat
import pytest
from courses import STAGE, cell_named, hand_in_class, make_course

from seqlab_autograder.grading.batch import grade_stage
from seqlab_autograder.grading.records import read_result
from seqlab_autograder.resources import stage_names
from seqlab_autograder.simulation.notebooks import simulate_submission


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return make_course(tmp_path_factory.mktemp("course"), stage_names())


def test_a_seed_gives_one_valid_notebook_and_no_other_seed_gives_it(course):
    notebooks = [simulate_submission(course, STAGE, "right", seed) for seed in range(10)]
    assert simulate_submission(course, STAGE, "right", 0) == notebooks[0]
    assert len({cell_named(json.loads(each), "viterbi")["source"] for each in notebooks}) == 10
    nbformat.validate(json.loads(notebooks[0]))


@pytest.mark.parametrize("stage", stage_names())
def test_each_kind_earns_what_its_name_says(course, stage):
    kinds = ["right", "right", "mixed", "blank"]
    students = hand_in_class(course, kinds, stage)
    assert grade_stage(course, stage, jobs=1).attention == {}
    for student, kind in zip(students, kinds):
        statuses = {mark.verdict.status for mark in read_result(course, student, stage).marks}
        expected = {"right": {"right"}, "mixed": {"right", "wrong"}, "blank": {"not started"}}
        assert statuses == expected[kind]
