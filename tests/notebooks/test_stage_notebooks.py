"""What every stage's notebook must be, read without running it."""

import re

import nbformat
import numpy as np
import pytest

from seqlab.checks.suite import visible_suites
from seqlab_autograder.authoring.cells import copied_source
from seqlab_autograder.resources import stage_names, stage_notebook
from seqlab_autograder.stages import TOPICS, load_stage

pytestmark = pytest.mark.parametrize("stage", TOPICS)


def cells_of(stage):
    return nbformat.read(stage_notebook(stage), as_version=4).cells


def grading(cell):
    return cell.metadata.get("nbgrader", {})


def test_copied_cells_have_not_drifted_from_the_reference(stage):
    for cell in cells_of(stage):
        assert copied_source(load_stage(stage), cell) in (None, cell.source), "run `make notebooks`"


def test_notebook_and_checks_list_the_same_exercises(stage):
    names = [exercise.name for exercise in load_stage(stage).exercises]
    code = [grading(cell) for cell in cells_of(stage) if cell.cell_type == "code"]
    assert [cell["grade_id"] for cell in code if cell.get("solution")] == names
    assert [cell["grade_id"] for cell in code if cell.get("grade")] == [f"test_{n}" for n in names]
    assert list(visible_suites(stage)) == names
    assert 6 <= len(names) <= 10


def test_an_exercise_that_is_tried_on_integer_arrays_says_so(stage):
    for name, suite in visible_suites(stage).items():
        for values in zip(*suite.calls):
            kinds = {value.dtype.kind for value in values if isinstance(value, np.ndarray)}
            if kinds >= {"i", "f"}:
                assert "integers or floats" in load_stage(stage).exercise(name).source, name


def test_written_questions_have_a_marking_guide(stage):
    written = [c for c in cells_of(stage) if c.cell_type == "markdown" and grading(c).get("grade")]
    assert 1 <= len(written) <= 2
    assert all("marking guide" in cell.source.lower() for cell in written)


def test_given_cells_hold_no_answer_of_this_stage_or_a_later_one(stage):
    later = [name for name in stage_names() if name >= stage]
    answers = {f"{TOPICS[name]}.{each}" for name in later for each in visible_suites(name)}
    given = {
        n for cell in cells_of(stage) for n in cell.metadata.get("seqlab", {}).get("given", [])
    }
    assert not given & answers


def test_it_is_saved_as_run_from_top_to_bottom(stage):
    code = [cell for cell in cells_of(stage) if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]
    assert not re.search("waits for|not right yet", str(outputs))


def test_every_figure_has_alt_text(stage):
    outputs = [output for cell in cells_of(stage) for output in cell.get("outputs", [])]
    figures = [output for output in outputs if "image/png" in output.get("data", {})]
    assert figures
    assert all(figure.metadata["image/png"]["alt"] for figure in figures)
