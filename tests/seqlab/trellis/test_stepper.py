import numpy as np
import pytest
from all_paths import in_logs, small_lattices
from trellises import LATTICE, altered, displayed

from seqlab.errors import SeqlabError
from seqlab_solutions.forward_backward import backward_table
from seqlab_solutions.log_space import forward_table, log_forward, log_viterbi_table
from seqlab_solutions.viterbi import viterbi_table

TABLES = [viterbi_table, log_viterbi_table, forward_table, backward_table]


def finding(function, *arguments, **named):
    return displayed(function, *arguments, **named)["text/plain"]


@pytest.mark.parametrize("function", TABLES)
def test_a_right_table_has_no_fault_through_zeros_and_ties(function):
    for lattice in small_lattices(40):
        words, tags = ([str(i) for i in range(size)] for size in lattice[0].shape)
        lattice = lattice if function is viterbi_table else in_logs(lattice)
        text = finding(function, function.__name__, words, tags, lattice)
        assert text.startswith("Every cell follows the recurrence")


def test_the_best_path_is_read_from_the_pointers():
    assert "NOUN NOUN VERB, with 0.003" in finding(viterbi_table)


@pytest.mark.parametrize("function", [forward_table, backward_table])
def test_both_directions_come_to_the_sum_over_all_paths(function):
    logs = in_logs(LATTICE)
    assert f"is {log_forward(*logs):.2f}." in finding(function, function.__name__, lattice=logs)


@pytest.mark.parametrize("cell", list(np.ndindex(3, 2)))
@pytest.mark.parametrize("value", [0, 1e-40, np.nan, np.inf])
def test_the_first_wrong_cell_is_named_and_not_those_that_follow_from_it(cell, value):
    text = finding(altered(0, cell, value))
    assert f"{list(cell)}." in text
    assert text.endswith(f"your table holds {value:.3g}.")


def test_a_backward_table_is_read_from_its_last_word():
    text = finding(lambda *a: backward_table(*a) + 1, "backward_table", lattice=in_logs(LATTICE))
    assert "NOUN at “help” [2, 0]" in text


def test_a_near_miss_is_shown_with_enough_digits_to_see_it():
    assert "is 0.06, but your table holds 0.06001." in finding(altered(0, (1, 1), 0.06001))


@pytest.mark.parametrize(
    ("pointer", "target"), [(1, "VERB"), *((p, "no tag at all") for p in (-1, 2, 0.5, np.nan))]
)
def test_a_wrong_pointer_is_a_fault(pointer, target):
    assert f"from NOUN, but your pointer leads to {target}." in finding(altered(1, (2, 1), pointer))


def test_lists_will_do_and_row_0_of_the_pointers_may_be_anything():
    def in_lists(*arguments):
        table, pointers = viterbi_table(*arguments)
        return [table.tolist(), [None, *pointers[1:].tolist()]]

    assert displayed(in_lists) == displayed(viterbi_table)


@pytest.mark.parametrize(
    ("function", "said"),
    [
        (None, "is not a function"),
        (lambda *_: None, "should return two things"),
        (lambda *_: 1 / 0, "raised ZeroDivisionError"),
        (lambda *_: (None, None), "returned None for the table"),
        (lambda *_: (object(), object()), "gave"),
        (lambda *a: viterbi_table(*a)[0], "should return two things"),
        (lambda *a: [part.T for part in viterbi_table(*a)], "shape (2, 3), but (T, K) is (3, 2)"),
        (lambda *a: (viterbi_table(*a)[0], np.zeros((2, 2))), "gave the pointers the shape (2, 2)"),
        (lambda *_: ([[1], [1, 2]], []), "rows of one length"),
        (lambda *_: ({(0, 0): 1}, {}), "as numbers"),
        (lambda *_: ([["a", "b"]] * 3, []), "as numbers"),
    ],
)
def test_a_malformed_table_gets_one_line_and_no_traceback(function, said, capsys):
    assert displayed(function) is None
    (line,) = capsys.readouterr().out.splitlines()
    assert said in line


def test_a_function_cannot_change_the_lattice_that_it_is_drawn_on():
    def in_place(emission, transition, start):
        result = viterbi_table(emission, transition, start)
        emission[:] = 0
        return result

    assert displayed(in_place) == displayed(viterbi_table)


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"name": "viterbi"}, "no trellis for 'viterbi'"),
        ({"words": ["word"] * 21}, "1 to 20 words"),
        ({"words": []}, "1 to 20 words"),
        ({"tags": ["ONE"]}, "need a lattice of shapes"),
    ],
)
def test_a_call_that_cannot_be_drawn_is_refused(wrong, said):
    with pytest.raises(SeqlabError, match=said):
        displayed(viterbi_table, **wrong)
