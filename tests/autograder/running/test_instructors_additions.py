"""What an instructor changes in the source notebook is graded, and hidden tests stay hidden."""

import pytest
from submissions import Draft, graded, lost

from seqlab.errors import SeqlabError

ANSWER = "def double(n):\n    ### BEGIN SOLUTION\n    return 2 * n\n    ### END SOLUTION"
HIDDEN = "### BEGIN HIDDEN TESTS\nassert double(21) == 42, 'for our eyes'\n### END HIDDEN TESTS"
TEST = f"assert double(0) == 0\n{HIDDEN}"


def marks(grade_id, **flags):
    plain = {"grade": False, "solution": False, "locked": False, "schema_version": 3}
    return plain | flags | {"grade_id": grade_id}


def with_exercise(test=TEST):
    source = Draft.source()
    source.add(ANSWER, below="setup", nbgrader=marks("double", solution=True))
    source.add(test, below="double", nbgrader=marks("test_double", grade=True, points=2))
    return source


def answered(source, body):
    draft = Draft.solved(source)
    draft["double"].source = f"def double(n):\n    {body}"
    return draft


def test_a_new_exercise_is_graded():
    source = with_exercise()
    result, _ = graded(Draft.solved(source), source)
    assert (result.marks[0].points, lost(result), result.repairs) == (2, {}, ())
    assert lost(graded(Draft.blank(source), source)[0])["double"].status == "not started"


@pytest.mark.parametrize(
    "body, note",
    [
        ("return 1", "failed with AssertionError: assert double(0) == 0"),
        ("return 0", "A hidden test of your instructor's failed with AssertionError."),
        ("import os; os._exit(0)", "made Python crash"),
        (
            "import linecache as c; raise type(c.getline('<cell test_double>', 3), (OSError,), {})",
            "failed with an error",
        ),
    ],
)
def test_a_failure_shows_only_what_the_student_was_given(body, note):
    source = with_exercise()
    result, _ = graded(answered(source, body), source)
    assert list(lost(result)) == ["double"]
    assert note in lost(result)["double"].note
    assert "our eyes" not in repr(result) and "double(21)" not in repr(result)


def test_a_hidden_test_cannot_be_smuggled_out_through_one_of_our_checks():
    source = with_exercise()
    draft = answered(source, "import linecache; open('loot', 'w').write(str(linecache.cache))")
    draft.add("tau = 1", above="path_probability", tags=["show"])
    draft.begin_body(
        "path_probability", "raise ValueError(tau, open('loot').read().split('21)')[1])"
    )
    result, _ = graded(draft, source)
    assert "whole" in result.repairs[0]
    assert "FileNotFoundError" in lost(result)["path_probability"].text()


@pytest.mark.parametrize(
    "last_line, points",
    [
        ("1.5", 1.5),
        ("np.float64(0.5)", 0.5),
        ("False", 0),
        ("np.bool_(True)", 2),
        ("7", 2),
        ("0", 0),
        ("0.5;", 2),
        ("'done'", 2),
        ("import sys; print('careful', file=sys.stderr)", 2),
    ],
)
def test_we_write_the_score_that_a_test_returns(last_line, points):
    source = with_exercise(f"{TEST}\n{last_line}")
    assert graded(Draft.solved(source), source)[0].marks[0].points == points


def test_a_test_may_use_what_a_show_cell_defines():
    source = with_exercise("assert double(sample) == 6")
    source.add("sample = 3", above="double", tags=["show"])
    assert lost(graded(Draft.solved(source), source)[0]) == {}


@pytest.mark.parametrize("line, passes", [("assert viterbi", True), ("assert not viterbi", False)])
def test_an_extra_assert_in_one_of_our_cells_counts(line, passes):
    source = Draft.source()
    test = source["test_viterbi"]
    test.source = test.source.replace("### END", f"{line}\n### END")
    result, _ = graded(Draft.solved(), source)
    assert (list(lost(result)), result.repairs) == ([] if passes else ["viterbi"], ())
    wrong = Draft.solved()
    wrong.begin_body("viterbi", "return [0], 1.0")
    assert lost(graded(wrong, source)[0])["viterbi"].witness


def test_points_may_be_changed_and_an_exercise_dropped_after_release():
    source = Draft.source()
    source["test_viterbi"].metadata.nbgrader.points = 7.5
    for grade_id in ("greedy_path", "test_greedy_path"):
        source.cells.remove(source[grade_id])
    result, _ = graded(Draft.solved(), source)
    points = {mark.test_id: mark.points for mark in result.marks}
    assert (points["test_viterbi"], lost(result)) == (7.5, {})
    assert "test_greedy_path" not in points


def test_a_given_cell_mended_after_release_is_not_blamed_on_the_student():
    source = Draft.source()
    source["setup"].source += "\nimport math"
    result, repaired = graded(Draft.solved(), source)
    assert result.repairs == ()
    assert repaired["setup"].source.endswith("import math")


def test_a_test_that_needs_the_reference_is_marked_for_attention():
    source = with_exercise("import seqlab_solutions.viterbi")
    assert "test_double uses seqlab_solutions" in graded(Draft.solved(source), source)[0].attention


def test_a_test_that_needs_a_file_beside_the_notebook_is_marked_for_attention():
    source = with_exercise("assert double(int(open('sample.txt').read()))")
    assert "FileNotFoundError" in graded(Draft.solved(source), source)[0].attention


@pytest.mark.parametrize(
    "test, fault",
    [("assert (", "is not valid Python"), ("### AUTOTEST double(1)", "uses AUTOTEST")],
)
def test_a_test_that_cannot_run_is_the_instructors_to_mend(test, fault):
    with pytest.raises(SeqlabError, match=f"test_double {fault}"):
        graded(Draft.solved(), with_exercise(test))
