"""A path's features and its score."""

import numpy as np

from seqlab_autograder.checks import Counts, Exercise, edit, rare
from seqlab_autograder.stages.perceptron import cases
from seqlab_autograder.stages.perceptron.cases import Cells, Ids
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.window.cases import COUNTED_ONCE
from seqlab_solutions.perceptron import (
    global_features,
    global_score,
)


def in_one_pass(ids: Ids, path: list[int], n_tags: int) -> Cells:
    counts: Cells = {(n_tags + 1, path[-1]): 1}
    for t, tag in enumerate(path):
        for row in [path[t - 1] if t else n_tags, *ids[t]]:
            counts[row, tag] = counts.get((row, tag), 0) + 1
    return counts


def through_a_table(ids: Ids, path: list[int], n_tags: int) -> dict:
    table = np.zeros((max([n_tags + 1, *(f for rows in ids for f in rows)]) + 1, n_tags))
    np.add.at(table, ([n_tags, *path[:-1], n_tags + 1], [*path, path[-1]]), 1)
    for rows, tag in zip(ids, path):
        np.add.at(table[:, tag], rows, 1)
    return dict(np.ndenumerate(table))


_START, _STOP, _PAIRS = "(n_tags, path[0])", "(n_tags + 1, path[-1])", "zip(path, path[1:])"
GLOBAL_FEATURES = Exercise(
    global_features,
    cases=[*cases.SENTENCES, cases.near_miss, cases.REPETITIVE],
    expect=Counts(),
    wrong=[
        edit("no start", "The first tag's start cell is not counted.", (f"{_START}, ", "")),
        edit("no stop", "The last tag's stop cell is not counted.", (_STOP, "")),
        edit(
            "transitions backwards",
            "A step from a to b is counted in cell (b, a); the earlier tag is the row.",
            (_PAIRS, "zip(path[1:], path)"),
        ),
        edit(
            "transitions wrap round",
            "A step is counted from the last tag to the first, as index -1 wraps round.",
            (_PAIRS, "zip([path[-1], *path], path)"),
        ),
        edit(
            "last transition missed",
            "The step into the last word is not counted.",
            (_PAIRS, "zip(path, path[1:-1])"),
        ),
        edit(
            "first word missed",
            "The first word's features are not counted.",
            ("zip(ids, path)", "zip(ids[1:], path[1:])"),
        ),
        edit("repeats counted once", COUNTED_ONCE, ("in rows", "in set(rows)")),
        edit(
            "present or absent",
            "Every cell that is used gets 1, however often it is used.",
            ("dict(counts)", "dict.fromkeys(counts, 1)"),
        ),
        edit(
            "no start or stop",
            "The start and stop cells are not counted.",
            (f"{_START}, {_STOP}", ""),
        ),
        edit(
            "start and stop swapped",
            "The start is counted in the stop's row, and the stop in the start's.",
            (f"{_START}, {_STOP}", "(n_tags + 1, path[0]), (n_tags, path[-1])"),
        ),
        edit(
            "stop in the start's row",
            "The stop is counted in row K, which is the start's.",
            ("n_tags + 1", "n_tags"),
        ),
        edit("no transitions", "The steps between tags are not counted.", (_PAIRS, "[]")),
        edit(
            "transitions counted once",
            "A step that the path takes twice is counted only once.",
            (_PAIRS, f"set({_PAIRS})"),
        ),
        edit(
            "last word missed",
            "The last word's features are not counted.",
            ("zip(ids, path)", "zip(ids[:-1], path)"),
        ),
        edit(
            "features set to 1",
            "A feature's cell is set to 1, however many words use it.",
            ("update((f, b)", "update({(f, b)"),
            ("in rows)", "in rows})"),
        ),
        edit(
            "tag before row",
            "The words' cells are written (tag, row), but the row comes first.",
            ("(f, b) for", "(b, f) for"),
        ),
        edit(
            "rows shifted",
            "K + 2 is added to the feature rows, but `ids` holds rows of the whole matrix already.",
            ("(f, b) for", "(f + n_tags + 2, b) for"),
        ),
        rare(
            "one word does not stop",
            "A sentence of one word is counted as starting, but not as stopping.",
            (_STOP, f"*[{_STOP}] * (len(path) > 1)"),
        ),
        rare(
            "stop of the first tag",
            "The stop is counted for the first tag, not the last.",
            ("path[-1]", "path[0]"),
        ),
        rare(
            "previous tag stuck",
            "Every step is counted from the first tag, not from the tag before.",
            (_PAIRS, "((path[0], b) for b in path[1:])"),
        ),
        rare(
            "tag 0 is false",
            "A step out of tag 0 is missed, as when 0 is taken for no tag.",
            (_PAIRS, f"(step for step in {_PAIRS} if step[0])"),
        ),
        rare(
            "no self-transitions",
            "A tag that follows itself is not counted.",
            (_PAIRS, f"((a, b) for a, b in {_PAIRS} if a != b)"),
        ),
        rare(
            "step for each feature",
            "A step is counted once for each feature of its word, not once in all.",
            (_PAIRS, f"(step for step, rows in zip({_PAIRS}, ids[1:]) for _ in rows)"),
        ),
        rare(
            "no step into a bare word",
            "The step into a word is counted only if that word has features.",
            (_PAIRS, f"(step for step, rows in zip({_PAIRS}, ids[1:]) if rows)"),
            (f"{_START}, ", f"*[{_START}] * bool(ids[0]), "),
        ),
        rare(
            "word by value",
            "Words with the same features all get the first one's tag, as `index` finds it.",
            ("(f, b) for", "(f, path[ids.index(rows)]) for"),
        ),
        rare(
            "previous word's tag",
            "After the first word, features are counted with the tag of the word before.",
            ("zip(ids, path)", "zip(ids, path[:1] + path)"),
        ),
    ],
    right=[in_one_pass, through_a_table],
)


def with_a_total(counts: Cells, weights: np.ndarray) -> float:
    total = 0.0
    for row, tag in counts:
        total += weights[row][tag] * counts[row, tag]
    return total


def made_dense(counts: Cells, weights: np.ndarray) -> np.floating:
    dense = [counts.get((row, tag), 0) for row, tag in np.ndindex(weights.shape)]
    return np.dot(dense, weights.ravel())


GLOBAL_SCORE = Exercise(
    global_score,
    cases=[
        cases.sparse_vector,
        lambda draw: cases.sparse_vector(draw, fewest=0, most=2),
        repetitive(cases.sparse_vector),
    ],
    wrong=[
        edit(
            "counts ignored",
            "Each cell's weight is added once, whatever its count.",
            ("count * ", ""),
        ),
        edit(
            "counts added",
            "Each count is added to its weight, not multiplied by it.",
            ("count * ", "count + "),
        ),
        edit(
            "negative counts dropped",
            "Cells with a negative count are left out.",
            ("items()", "items() if count > 0"),
        ),
        edit(
            "whole rows",
            "Each count multiplies its row's weights for all the tags, not just its own cell.",
            ("weights[cell]", "weights[cell[0]].sum()"),
        ),
        edit(
            "signs of counts lost",
            "Negative counts are treated as positive.",
            ("count * ", "abs(count) * "),
        ),
        edit(
            "tag before row",
            "Each cell is read as (tag, row), but the row comes first.",
            ("[cell]", "[cell[::-1]]"),
        ),
        edit(
            "last cell only",
            "Only the last cell's product is kept; they should be added up.",
            ("counts.items()", "[*counts.items()][-1:]"),
        ),
        rare(
            "counts cut down",
            "The counts are stored as integers, which drops their fractions.",
            ("count * ", "int(count) * "),
        ),
        rare("score cut down", "The score is cut down to a whole number.", ("float(", "int(")),
        rare(
            "first cell only",
            "Only the first cell is used, as when a `return` is inside the loop.",
            ("counts.items()", "[*counts.items()][:1]"),
        ),
        rare(
            "mean for sum",
            "The products are averaged, not added up.",
            ("count * ", "count / len(counts) * "),
        ),
        rare(
            "equal terms once",
            "Products that are equal are added only once, as when they are gathered in a set.",
            ("sum(count", "sum({count"),
            ("items())", "items()})"),
        ),
        rare(
            "one cell a row",
            "Only one cell of each row is used, as when the rows are the keys of a dict.",
            ("counts.items()", "{c[0]: (c, n) for c, n in counts.items()}.values()"),
        ),
    ],
    right=[with_a_total, made_dense],
)
